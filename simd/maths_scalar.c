#include "simd/maths_scalar.h"

#include <math.h>

/* Of libm this uses only functions whose results are exact. The series are Taylor's, summed from the small end. */

static SinCos sin_cos_within_45_degrees(double radians)
{
    static const double one_over[14] = {
        1 / 2.0,  1 / 6.0,  1 / 12.0,  1 / 20.0,  1 / 30.0,  1 / 42.0,  1 / 56.0,
        1 / 72.0, 1 / 90.0, 1 / 110.0, 1 / 132.0, 1 / 156.0, 1 / 182.0, 1 / 210.0,
    }; /* (n + 1)(n + 2) */
    double square = radians * radians;
    SinCos sum = {1, 1};
    for (int n = 12; n >= 0; n -= 2) {
        sum.cos = 1 - square * one_over[n] * sum.cos;
        sum.sin = 1 - square * one_over[n + 1] * sum.sin;
    }
    return (SinCos){radians * sum.sin, sum.cos};
}

SinCos scalar_sin_cos_degrees(double degrees)
{
    if (!(fabs(degrees) < 1e9))
        degrees = isfinite(degrees) ? fmod(degrees, 360) : 0;
    int quarters = (int)(degrees * (1 / 90.0) + copysign(0.5, degrees));
    SinCos rest = sin_cos_within_45_degrees((degrees - quarters * 90.0) * (M_PI / 180));
    if (quarters & 1)
        rest = (SinCos){rest.cos, 0 - rest.sin};
    return quarters & 2 ? (SinCos){0 - rest.sin, 0 - rest.cos} : rest;
}

double scalar_exp2(double x)
{
    if (!(x >= -1022))
        return 0;
    if (x >= 1024)
        return INFINITY;
    double whole = floor(x + 0.5);
    double rest = (x - whole) * M_LN2;
    double sum = 1;
    for (int n = 13; n > 0; n--)
        sum = 1 + rest / n * sum;
    return ldexp(sum, (int)whole);
}

double scalar_log2(double x)
{
    if (!(x > 0))
        return -INFINITY;
    if (isinf(x))
        return x;
    int exponent;
    double mantissa = frexp(x, &exponent);
    if (mantissa < M_SQRT1_2) {
        mantissa *= 2;
        exponent--;
    }
    double s = (mantissa - 1) / (mantissa + 1);
    double sum = 0;
    for (int n = 21; n > 0; n -= 2)
        sum = 1.0 / n + s * s * sum;
    return exponent + 2 * M_LOG2E * s * sum;
}

double scalar_pow(double base, double exponent)
{
    return exponent == 0 || base == 1 ? 1 : scalar_exp2(exponent * scalar_log2(base));
}
