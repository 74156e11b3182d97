/* 4x4 matrices, as plain values. Any thread may call these, in our floating-point mode. */
#pragma once

#include "core/basics.h"

typedef struct {
    float column[4][4]; /* in OpenGL's order */
} Matrix;

/* What transforms normals: the inverse transpose of a matrix's upper left 3x3. */
typedef struct {
    float column[3][3];
} NormalMatrix;

extern const Matrix identity_matrix;

bool matrix_is_identity(const Matrix *matrix);

/* Each sum is ((first + second) + third) + fourth, here and in the kernels. A result may be one of the operands. */
void matrix_multiply(Matrix *product, const Matrix *left, const Matrix *right);
void matrix_times_column(float result[4], const Matrix *matrix, const float column[4]);
void row_times_matrix(float result[4], const float row[4], const Matrix *matrix);

void matrix_transpose(Matrix *result, const Matrix *matrix);
/* A singular matrix gets the identity. */
void matrix_invert(Matrix *inverse, const Matrix *matrix);
void matrix_for_normals(NormalMatrix *result, const Matrix *matrix);
/* The factor that restores the length of a normal under a uniform scale. */
float normal_matrix_rescale(const NormalMatrix *matrix);

/* These multiply `matrix` on the right. */
void matrix_translate(Matrix *matrix, float x, float y, float z);
void matrix_scale(Matrix *matrix, float x, float y, float z);
void matrix_rotate(Matrix *matrix, double degrees, double x, double y, double z);

typedef struct {
    double left, right, bottom, top, near, far;
} ViewVolume;

void matrix_frustum(Matrix *matrix, const ViewVolume *volume);
void matrix_ortho(Matrix *matrix, const ViewVolume *volume);
