/* What the commands of this folder share: the state of pixel transfer, and rows to convert from and to. */
#pragma once

#include "gl/context.h"
#include "gl/pixels/client.h"

Transfer pixels_transfer(const GlContext *gl, Aspect aspect);
/* A bit for each aspect of a framebuffer that `content` comes from or goes to. */
unsigned content_aspects(PixelContent content);

/* One layer of an opened client image that is not a bitmap. */
PixelRows client_rows(const ClientImage *client, Aspect aspect, int layer);

/* `width` bits of some rows of an opened bitmap, from column x, as bytes of 0 or 1 with no gap between the rows. It
 * writes eight bytes at a time. */
enum { BITMAP_ROW_SLACK = 7 };
void bitmap_expand_rows(const ClientImage *client, const uint8_t *row, int x, int width, int height, uint8_t *bytes);
/* The reverse, from the lowest bit of each byte. Other bits of the row stay. */
void bitmap_compress_row(const ClientImage *client, uint8_t *row, int x, int width, const uint8_t *bytes);
/* Turns an opened GL_BITMAP image into one of bytes, in memory that the caller frees, and leaves any other image as it
 * is. False after raising GL_OUT_OF_MEMORY. */
bool bitmap_expand(GlContext *gl, ClientImage *client, void **memory);

/* Follows pixels_check_read(). ES reads only a few pairs of format and type. */
bool pixels_check_read_pair(GlContext *gl, GLenum format, GLenum type);
/* Answers GL_IMPLEMENTATION_COLOR_READ_FORMAT or _TYPE. */
void pixels_answer_read_pair(GlContext *gl, GLenum name, Answer answer);

/* The part of a rectangle that lies in the read framebuffer. */
typedef struct {
    Image *image; /* a reference, or NULL if nothing lies in it */
    PixelRows rows;
    int skipped_x, skipped_y; /* from the rectangle's corner to this part's */
    int width, height;
} ReadArea;

/* Follows pixels_check_read(). The area shares no memory with `destination`, which may be NULL. A pass may read it at
 * once, and the caller after renderer_read_image(). */
bool read_area_open(GlContext *gl, Aspect aspect, int x, int y, int width, int height, const Image *destination,
                    ReadArea *area);
/* As an application reads an image: luminance or intensity is red alone. */
PixelRows rows_as_read(PixelRows rows);
