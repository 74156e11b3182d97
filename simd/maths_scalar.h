/* Transcendental functions for plain code. They are our own, because libraries disagree in the last bit.
 * Any thread may call them, in our floating-point mode. They are good to about 13 digits. */
#pragma once

typedef struct {
    double sin, cos;
} SinCos;

/* Exact at multiples of 90 degrees. An angle that is not finite counts as 0. */
SinCos scalar_sin_cos_degrees(double degrees);

/* Exact for whole numbers. NaN gives 0. */
double scalar_exp2(double x);

/* Exact for powers of two. Zero, negatives and NaN give minus infinity. */
double scalar_log2(double x);

/* A base that is negative or NaN counts as 0, and 0^0 is 1. */
double scalar_pow(double base, double exponent);
