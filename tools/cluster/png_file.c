#include "tools/cluster/png_file.h"

#include "tools/cluster/whole_file.h"

#include <zlib.h>

/* libpng's own handler prints. It fails here only when malloc or fwrite does, and they set errno. */
static void leave_quietly(png_structp png, png_const_charp message)
{
    (void)message;
    png_longjmp(png, 1);
}

static bool write_chunk(PngFile *file, const char *name, const uint8_t *bytes, size_t size)
{
    if (setjmp(png_jmpbuf(file->png)))
        return false;
    png_write_chunk(file->png, (png_const_bytep)name, bytes, size);
    return true;
}

static bool write_header(PngFile *file, int width, int height)
{
    if (setjmp(png_jmpbuf(file->png)))
        return false;
    png_init_io(file->png, file->file);
    png_set_IHDR(file->png, file->info, (png_uint_32)width, (png_uint_32)height, 8, PNG_COLOR_TYPE_RGBA,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(file->png, file->info);
    return true;
}

bool png_file_open(PngFile *file, const char *path, int width, int height)
{
    static const uint8_t zlib_header[] = {0x78, 0x5E}; /* RFC 1950: deflate, a 32 KiB window, a quick level */
    *file = (PngFile){.file = whole_file_open(path), .adler32 = 1};
    if (!file->file)
        return false;
    file->png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, leave_quietly, NULL);
    file->info = png_create_info_struct(file->png);
    return file->info && write_header(file, width, height) &&
           write_chunk(file, "IDAT", zlib_header, sizeof zlib_header);
}

bool png_file_append(PngFile *file, const Strip *strip)
{
    file->adler32 = (uint32_t)adler32_combine(file->adler32, strip->adler32, strip->plain_size);
    return write_chunk(file, "IDAT", strip->bytes, strip->size);
}

bool png_file_publish(PngFile *file, const char *path)
{
    uint8_t ending[6] = {0x03, 0x00}; /* an empty final block, and then the checksum */
    png_save_uint_32(ending + 2, file->adler32);
    if (!write_chunk(file, "IDAT", ending, sizeof ending) || !write_chunk(file, "IEND", NULL, 0))
        return false;
    FILE *whole = file->file;
    file->file = NULL;
    return whole_file_publish(whole, path);
}

void png_file_close(PngFile *file)
{
    png_destroy_write_struct(&file->png, &file->info);
    if (file->file)
        (void)fclose(file->file);
    *file = (PngFile){0};
}
