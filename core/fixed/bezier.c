#include "core/fixed/bezier.h"

#include <math.h>

/* The weight of each control point along one axis, and how fast it changes. */
typedef struct {
    double weight[MAX_BEZIER_ORDER], slope[MAX_BEZIER_ORDER];
} Basis;

/* Raises the Bernstein polynomials a degree at a time. A slope is a difference of two from the degree before. */
static void find_basis(Basis *basis, const Patch *patch, int axis, float at)
{
    double span = (double)patch->domain[axis][1] - patch->domain[axis][0];
    double t = ((double)at - patch->domain[axis][0]) / span;
    basis->weight[0] = 1;
    basis->slope[0] = 0;
    for (int degree = 1; degree < patch->order[axis]; degree++) {
        double before = 0, rate = degree / span;
        basis->weight[degree] = 0;
        for (int i = 0; i <= degree; i++) {
            double here = basis->weight[i];
            basis->weight[i] = t * before + (1 - t) * here;
            basis->slope[i] = rate * (before - here);
            before = here;
        }
    }
}

static void sum_points(double sum[4], const Patch *patch, const double *along_u, const double *along_v)
{
    sum[0] = sum[1] = sum[2] = sum[3] = 0;
    const float *point = patch->points;
    for (int i = 0; i < patch->order[0]; i++) {
        for (int j = 0; j < patch->order[1]; j++) {
            double weight = along_u[i] * along_v[j];
            for (int c = 0; c < patch->components; c++)
                sum[c] += weight * *point++;
        }
    }
}

void patch_evaluate(const Patch *patch, float u, float v, float value[4])
{
    Basis along_u, along_v;
    find_basis(&along_u, patch, 0, u);
    find_basis(&along_v, patch, 1, v);
    double sum[4];
    sum_points(sum, patch, along_u.weight, along_v.weight);
    for (int c = 0; c < patch->components; c++)
        value[c] = (float)sum[c];
}

void patch_normal(const Patch *patch, float u, float v, float normal[3])
{
    Basis along_u, along_v;
    find_basis(&along_u, patch, 0, u);
    find_basis(&along_v, patch, 1, v);
    double du[4], dv[4];
    sum_points(du, patch, along_u.slope, along_v.weight);
    sum_points(dv, patch, along_u.weight, along_v.slope);

    if (patch->components == 4) {
        /* The quotient rule, but for its denominator, which would only scale the normal. */
        double point[4];
        sum_points(point, patch, along_u.weight, along_v.weight);
        for (int c = 0; c < 3; c++) {
            du[c] = du[c] * point[3] - du[3] * point[c];
            dv[c] = dv[c] * point[3] - dv[3] * point[c];
        }
    }

    double n[3] = {du[1] * dv[2] - du[2] * dv[1], du[2] * dv[0] - du[0] * dv[2], du[0] * dv[1] - du[1] * dv[0]};
    double length = sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2]);
    for (int c = 0; c < 3; c++)
        normal[c] = length > 0 ? (float)(n[c] / length) : 0;
}
