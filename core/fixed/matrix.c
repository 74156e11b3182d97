#include "core/fixed/matrix.h"

#include "simd/maths_scalar.h"

#include <math.h>

/* Every CPU has registers of this size, so plain code may use them. */
typedef float Column __attribute__((vector_size(16), aligned(4)));

const Matrix identity_matrix = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

bool matrix_is_identity(const Matrix *matrix)
{
    for (int c = 0; c < 4; c++)
        for (int r = 0; r < 4; r++)
            if (matrix->column[c][r] != identity_matrix.column[c][r])
                return false;
    return true;
}

static inline Column *columns_of(Matrix *matrix)
{
    return (Column *)matrix->column;
}

static inline Column combine_columns(const Matrix *matrix, const float weight[4])
{
    const Column *column = (const Column *)matrix->column;
    return column[0] * weight[0] + column[1] * weight[1] + column[2] * weight[2] + column[3] * weight[3];
}

void matrix_multiply(Matrix *product, const Matrix *left, const Matrix *right)
{
    Matrix factor = *left;
    for (int c = 0; c < 4; c++)
        columns_of(product)[c] = combine_columns(&factor, right->column[c]);
}

void matrix_times_column(float result[4], const Matrix *matrix, const float column[4])
{
    *(Column *)result = combine_columns(matrix, column);
}

void row_times_matrix(float result[4], const float row[4], const Matrix *matrix)
{
    Matrix transposed;
    matrix_transpose(&transposed, matrix);
    matrix_times_column(result, &transposed, row);
}

void matrix_transpose(Matrix *result, const Matrix *matrix)
{
    Matrix original = *matrix;
    for (int c = 0; c < 4; c++)
        for (int r = 0; r < 4; r++)
            result->column[c][r] = original.column[r][c];
}

/* Taking the other three rows or columns in cyclic order is an even permutation, so the minor keeps its sign. */
static double cofactor(const Matrix *matrix, int c, int r)
{
    const float *u = matrix->column[(c + 1) % 4], *v = matrix->column[(c + 2) % 4], *w = matrix->column[(c + 3) % 4];
    int i = (r + 1) % 4, j = (r + 2) % 4, k = (r + 3) % 4;
    double minor = u[i] * ((double)v[j] * w[k] - (double)v[k] * w[j]) +
                   u[j] * ((double)v[k] * w[i] - (double)v[i] * w[k]) +
                   u[k] * ((double)v[i] * w[j] - (double)v[j] * w[i]);
    return (c + r) % 2 ? 0 - minor : minor;
}

void matrix_invert(Matrix *inverse, const Matrix *matrix)
{
    double cofactors[4][4];
    for (int c = 0; c < 4; c++)
        for (int r = 0; r < 4; r++)
            cofactors[c][r] = cofactor(matrix, c, r);
    double determinant = 0;
    for (int r = 0; r < 4; r++)
        determinant += matrix->column[0][r] * cofactors[0][r];

    if (determinant == 0) {
        *inverse = identity_matrix;
        return;
    }
    for (int c = 0; c < 4; c++)
        for (int r = 0; r < 4; r++)
            inverse->column[c][r] = (float)(cofactors[r][c] / determinant);
}

static inline void cross(double result[3], const float a[3], const float b[3])
{
    result[0] = (double)a[1] * b[2] - (double)a[2] * b[1];
    result[1] = (double)a[2] * b[0] - (double)a[0] * b[2];
    result[2] = (double)a[0] * b[1] - (double)a[1] * b[0];
}

void matrix_for_normals(NormalMatrix *result, const Matrix *matrix)
{
    const float(*column)[4] = matrix->column;
    double cofactors[3][3];
    cross(cofactors[0], column[1], column[2]);
    cross(cofactors[1], column[2], column[0]);
    cross(cofactors[2], column[0], column[1]);
    double determinant =
        column[0][0] * cofactors[0][0] + column[0][1] * cofactors[0][1] + column[0][2] * cofactors[0][2];

    if (determinant == 0) {
        *result = (NormalMatrix){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
        return;
    }
    double scale = 1 / determinant;
    for (int c = 0; c < 3; c++)
        for (int r = 0; r < 3; r++)
            result->column[c][r] = (float)(cofactors[c][r] * scale);
}

float normal_matrix_rescale(const NormalMatrix *matrix)
{
    const float *z = matrix->column[2];
    double length = sqrt((double)z[0] * z[0] + (double)z[1] * z[1] + (double)z[2] * z[2]);
    return length > 0 ? (float)(1 / length) : 1;
}

void matrix_translate(Matrix *matrix, float x, float y, float z)
{
    Column *column = columns_of(matrix);
    column[3] = column[0] * x + column[1] * y + column[2] * z + column[3];
}

void matrix_scale(Matrix *matrix, float x, float y, float z)
{
    Column *column = columns_of(matrix);
    column[0] *= x;
    column[1] *= y;
    column[2] *= z;
}

void matrix_rotate(Matrix *matrix, double degrees, double x, double y, double z)
{
    double length = sqrt(x * x + y * y + z * z);
    if (!(length > 0))
        return;
    x /= length;
    y /= length;
    z /= length;

    SinCos turn = scalar_sin_cos_degrees(degrees);
    double s = turn.sin, c = turn.cos, t = 1 - c;
    /* The diagonal is written so that an axis of the frame stays exactly where it is. */
    const float rotation[3][3] = {
        {(float)(x * x + (1 - x * x) * c), (float)(x * y * t + z * s), (float)(x * z * t - y * s)},
        {(float)(x * y * t - z * s), (float)(y * y + (1 - y * y) * c), (float)(y * z * t + x * s)},
        {(float)(x * z * t + y * s), (float)(y * z * t - x * s), (float)(z * z + (1 - z * z) * c)},
    };
    Column *column = columns_of(matrix);
    Column first = column[0], second = column[1], third = column[2];
    for (int i = 0; i < 3; i++)
        column[i] = first * rotation[i][0] + second * rotation[i][1] + third * rotation[i][2];
}

void matrix_frustum(Matrix *matrix, const ViewVolume *volume)
{
    double width = volume->right - volume->left, height = volume->top - volume->bottom;
    double depth = volume->far - volume->near;
    Matrix frustum = {{
        {(float)(2 * volume->near / width), 0, 0, 0},
        {0, (float)(2 * volume->near / height), 0, 0},
        {(float)((volume->right + volume->left) / width), (float)((volume->top + volume->bottom) / height),
         (float)(-(volume->far + volume->near) / depth), -1},
        {0, 0, (float)(-2 * volume->far * volume->near / depth), 0},
    }};
    matrix_multiply(matrix, matrix, &frustum);
}

void matrix_ortho(Matrix *matrix, const ViewVolume *volume)
{
    double width = volume->right - volume->left, height = volume->top - volume->bottom;
    double depth = volume->far - volume->near;
    Matrix ortho = {{
        {(float)(2 / width), 0, 0, 0},
        {0, (float)(2 / height), 0, 0},
        {0, 0, (float)(-2 / depth), 0},
        {(float)(-(volume->right + volume->left) / width), (float)(-(volume->top + volume->bottom) / height),
         (float)(-(volume->far + volume->near) / depth), 1},
    }};
    matrix_multiply(matrix, matrix, &ortho);
}
