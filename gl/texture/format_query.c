/* glGetInternalformat. Each answer comes from the table or the rule that the commands themselves go by. */
#include "gl/format/transfers.h"
#include "gl/framebuffer/object.h"
#include "gl/texture/layout.h"
#include "gl/texture/levels.h"

/* What a question is about: an object of some target and format, and what can be done with it. */
typedef struct {
    const InternalFormat *format;
    TextureShape shape; /* SHAPE_2D for a renderbuffer */
    bool is_texture;
    bool is_drawn;    /* it can be attached */
    bool is_filtered; /* it has sampling parameters, and takes pixels from the application */
    bool has_samples; /* or can have */
    bool is_image;    /* an image unit can have it */
} Subject;

/* A group of questions gives this for a name that is not its own. */
enum { NOT_ASKED = -1 };

static bool exists(Api api, const Subject *subject)
{
    const InternalFormat *format = subject->format;
    if (subject->has_samples)
        return format->target_apis & api && internal_format_max_samples(api, format) > 0;
    if (!(format->texture_apis & api))
        return false;
    return subject->shape == SHAPE_BUFFER ? internal_format_in_buffer(format) != FORMAT_COUNT
                                          : shape_holds_format(subject->shape, format);
}

static GLenum support_if(bool condition)
{
    return condition ? GL_FULL_SUPPORT : GL_NONE;
}

static int64_t ask_size(const Subject *subject, GLenum name)
{
    TextureShape shape = subject->shape;
    int64_t size[3] = {0}, texels = shape_is_multisample(shape) ? TS_MAX_SAMPLES : 1;
    for (int axis = 0; axis < shape_dimensions(shape); axis++) {
        size[axis] = subject->is_texture ? shape_table[shape].largest[axis] : MAX_RENDERBUFFER_SIZE;
        texels *= size[axis];
    }
    switch (name) {
    case GL_MAX_WIDTH:
    case GL_MAX_HEIGHT:
    case GL_MAX_DEPTH:
        return size[name - GL_MAX_WIDTH];
    case GL_MAX_LAYERS:
        return shape_is_array(shape) ? size[shape_axes(shape)] : 0;
    case GL_MAX_COMBINED_DIMENSIONS:
        return texels * (shape_is_cube(shape) ? CUBE_FACES : 1);
    default:
        return NOT_ASKED;
    }
}

static int64_t ask_channels(const InternalFormat *format, GLenum name)
{
    /* In the order of the names from GL_INTERNALFORMAT_RED_SIZE on. */
    static const GLenum level_names[] = {GL_TEXTURE_RED_SIZE,    GL_TEXTURE_GREEN_SIZE, GL_TEXTURE_BLUE_SIZE,
                                         GL_TEXTURE_ALPHA_SIZE,  GL_TEXTURE_DEPTH_SIZE, GL_TEXTURE_STENCIL_SIZE,
                                         GL_TEXTURE_SHARED_SIZE, GL_TEXTURE_RED_TYPE,   GL_TEXTURE_GREEN_TYPE,
                                         GL_TEXTURE_BLUE_TYPE,   GL_TEXTURE_ALPHA_TYPE, GL_TEXTURE_DEPTH_TYPE};
    if (name - GL_INTERNALFORMAT_RED_SIZE < COUNT_OF(level_names))
        return internal_format_query(format, level_names[name - GL_INTERNALFORMAT_RED_SIZE]);
    bool is_compressed = format->kind == INTERNAL_COMPRESSED;
    BlockSize block = is_compressed ? compression_block_size(format->compression) : (BlockSize){0};
    switch (name) {
    case GL_INTERNALFORMAT_STENCIL_TYPE:
        return internal_format_has_stencil(format) ? GL_UNSIGNED_INT : GL_NONE;
    case GL_COLOR_COMPONENTS:
        return internal_format_is_color(format);
    case GL_DEPTH_COMPONENTS:
        return internal_format_has_depth(format);
    case GL_STENCIL_COMPONENTS:
        return internal_format_has_stencil(format);
    case GL_COLOR_ENCODING:
        return !internal_format_is_color(format) ? GL_NONE : format_is_srgb(format->storage) ? GL_SRGB : GL_LINEAR;
    case GL_TEXTURE_COMPRESSED:
        return is_compressed;
    case GL_TEXTURE_COMPRESSED_BLOCK_WIDTH:
        return block.width;
    case GL_TEXTURE_COMPRESSED_BLOCK_HEIGHT:
        return block.height;
    case GL_TEXTURE_COMPRESSED_BLOCK_SIZE:
        return is_compressed ? internal_format_bits(format) / 8 : 0;
    default:
        return NOT_ASKED;
    }
}

static int64_t ask_drawing(const Subject *subject, GLenum name)
{
    const InternalFormat *format = subject->format;
    bool is_drawn = subject->is_drawn, is_color = is_drawn && internal_format_is_color(format);
    bool is_drawn_texture = is_drawn && subject->is_texture;
    switch (name) {
    case GL_COLOR_RENDERABLE:
        return is_color;
    case GL_DEPTH_RENDERABLE:
        return is_drawn && internal_format_has_depth(format);
    case GL_STENCIL_RENDERABLE:
        return is_drawn && internal_format_has_stencil(format);
    case GL_FRAMEBUFFER_RENDERABLE:
    case GL_READ_PIXELS:
        return support_if(is_drawn);
    case GL_FRAMEBUFFER_RENDERABLE_LAYERED:
        return support_if(is_drawn && shape_has_layers(subject->shape));
    case GL_FRAMEBUFFER_BLEND:
        return support_if(is_color && !internal_format_is_integer(format));
    case GL_READ_PIXELS_FORMAT:
        return is_drawn ? format_read_pair(format).format : GL_NONE;
    case GL_READ_PIXELS_TYPE:
        return is_drawn ? format_read_pair(format).type : GL_NONE;
    case GL_SRGB_WRITE:
        return support_if(is_drawn && format_is_srgb(format->storage));
    case GL_SIMULTANEOUS_TEXTURE_AND_DEPTH_TEST:
        return support_if(is_drawn_texture && internal_format_has_depth(format));
    case GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_TEST:
        return support_if(is_drawn_texture && internal_format_has_stencil(format));
    case GL_SIMULTANEOUS_TEXTURE_AND_DEPTH_WRITE:
    case GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_WRITE:
        return support_if(is_drawn_texture && format->base_format == GL_DEPTH_STENCIL);
    default:
        return NOT_ASKED;
    }
}

static int64_t ask_texels(const GlContext *gl, const Subject *subject, GLenum name)
{
    const InternalFormat *format = subject->format;
    bool has_levels = subject->is_texture && shape_table[subject->shape].levels > 1;
    bool is_viewed = subject->is_texture && subject->shape != SHAPE_BUFFER && internal_format_sized(format) == format;
    bool is_encoded = format->kind != INTERNAL_COMPRESSED || compression_can_encode(format->compression);
    ClientPair pair = subject->is_filtered ? format_natural_pair(format) : (ClientPair){0};
    switch (name) {
    case GL_TEXTURE_IMAGE_FORMAT:
        return is_encoded ? pair.format : GL_NONE;
    case GL_TEXTURE_IMAGE_TYPE:
        return is_encoded ? pair.type : GL_NONE;
    case GL_GET_TEXTURE_IMAGE_FORMAT:
        return pair.format;
    case GL_GET_TEXTURE_IMAGE_TYPE:
        return pair.type;
    case GL_MIPMAP:
        return has_levels;
    case GL_MANUAL_GENERATE_MIPMAP:
        return support_if(has_levels && levels_can_reduce(gl, format));
    case GL_AUTO_GENERATE_MIPMAP:
        return support_if(has_levels && levels_can_reduce(gl, format) && gl->api == API_COMPAT);
    case GL_CLEAR_BUFFER:
        return support_if(subject->shape == SHAPE_BUFFER);
    case GL_CLEAR_TEXTURE:
        return support_if(subject->is_texture && subject->shape != SHAPE_BUFFER &&
                          format->kind != INTERNAL_COMPRESSED && format->kind != INTERNAL_GENERIC);
    case GL_TEXTURE_VIEW:
        return support_if(is_viewed);
    case GL_VIEW_COMPATIBILITY_CLASS:
        return is_viewed ? internal_format_view_class(format) : GL_NONE;
    default:
        return NOT_ASKED;
    }
}

static int64_t ask_lookups(const Subject *subject, GLenum name)
{
    const InternalFormat *format = subject->format;
    bool is_gathered = subject->is_filtered && shape_axes(subject->shape) == 2;
    switch (name) {
    case GL_VERTEX_TEXTURE:
    case GL_TESS_CONTROL_TEXTURE:
    case GL_TESS_EVALUATION_TEXTURE:
    case GL_GEOMETRY_TEXTURE:
    case GL_FRAGMENT_TEXTURE:
    case GL_COMPUTE_TEXTURE:
        return support_if(subject->is_texture);
    case GL_FILTER:
        return support_if(subject->is_filtered && !format_is_integer(format->storage));
    case GL_SRGB_READ:
    case GL_SRGB_DECODE_ARB:
        return support_if(subject->is_texture && format_is_srgb(format->storage));
    case GL_TEXTURE_SHADOW:
        return support_if(subject->is_filtered && internal_format_has_depth(format));
    case GL_TEXTURE_GATHER:
        return support_if(is_gathered);
    case GL_TEXTURE_GATHER_SHADOW:
        return support_if(is_gathered && internal_format_has_depth(format));
    default:
        return NOT_ASKED;
    }
}

static GLenum image_class(const InternalFormat *format)
{
    static const GLenum classes[3][3] = {{GL_IMAGE_CLASS_1_X_8, GL_IMAGE_CLASS_2_X_8, GL_IMAGE_CLASS_4_X_8},
                                         {GL_IMAGE_CLASS_1_X_16, GL_IMAGE_CLASS_2_X_16, GL_IMAGE_CLASS_4_X_16},
                                         {GL_IMAGE_CLASS_1_X_32, GL_IMAGE_CLASS_2_X_32, GL_IMAGE_CLASS_4_X_32}};
    int bits = format_info(format->storage)->channel[0].bits;
    if (bits % 8)
        return bits == 10 ? GL_IMAGE_CLASS_10_10_10_2 : GL_IMAGE_CLASS_11_11_10;
    return classes[bits / 16][internal_format_bits(format) / bits / 2];
}

static int64_t ask_image(const Subject *subject, GLenum name)
{
    const InternalFormat *format = subject->format;
    bool is_image = subject->is_image;
    switch (name) {
    case GL_SHADER_IMAGE_LOAD:
    case GL_SHADER_IMAGE_STORE:
        return support_if(is_image);
    case GL_SHADER_IMAGE_ATOMIC:
        return support_if(is_image && (format->name == GL_R32I || format->name == GL_R32UI));
    case GL_IMAGE_TEXEL_SIZE:
        return is_image ? internal_format_bits(format) : 0;
    case GL_IMAGE_COMPATIBILITY_CLASS:
        return is_image ? image_class(format) : GL_NONE;
    case GL_IMAGE_PIXEL_FORMAT:
        return is_image ? format_natural_pair(format).format : GL_NONE;
    case GL_IMAGE_PIXEL_TYPE:
        return is_image ? format_natural_pair(format).type : GL_NONE;
    case GL_IMAGE_FORMAT_COMPATIBILITY_TYPE:
        return subject->is_texture && subject->shape != SHAPE_BUFFER ? GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE : GL_NONE;
    default:
        return NOT_ASKED;
    }
}

static int64_t ask(const GlContext *gl, const Subject *subject, GLenum name)
{
    if (name == GL_INTERNALFORMAT_SUPPORTED)
        return true;
    if (name == GL_INTERNALFORMAT_PREFERRED)
        return internal_format_sized(subject->format)->name;
    if (name == GL_NUM_SAMPLE_COUNTS || name == GL_SAMPLES)
        return !subject->has_samples ? 0 : name == GL_SAMPLES ? TS_MAX_SAMPLES : 1;
    const int64_t answers[] = {ask_size(subject, name),    ask_channels(subject->format, name),
                               ask_drawing(subject, name), ask_texels(gl, subject, name),
                               ask_lookups(subject, name), ask_image(subject, name)};
    for (int i = 0; i < COUNT_OF(answers); i++) {
        if (answers[i] != NOT_ASKED)
            return answers[i];
    }
    return NOT_ASKED;
}

void gl_get_internalformat(GlContext *gl, GLenum target, GLenum internalformat, GLenum pname, GLsizei count,
                           Answer answer)
{
    const InternalFormat *known = internal_format_find(internalformat);
    /* Some format has to stand in for an unknown one, to find whether the question is a valid one. */
    Subject subject = {.format = known ? known : internal_formats, .is_texture = target != GL_RENDERBUFFER};
    subject.shape = subject.is_texture ? shape_of_target(gl, target) : SHAPE_2D;
    REQUIRE(gl, subject.shape < SHAPE_EXTERNAL, GL_INVALID_ENUM, "0x%04X is not a target of this command", target);
    subject.has_samples = !subject.is_texture || shape_is_multisample(subject.shape);
    subject.is_drawn = subject.shape != SHAPE_BUFFER && subject.format->target_apis & gl->api;
    subject.is_filtered = !subject.has_samples && subject.shape != SHAPE_BUFFER;
    subject.is_image = subject.is_texture && internal_format_suits_image(gl->api, subject.format);

    bool asks_samples = pname == GL_SAMPLES || pname == GL_NUM_SAMPLE_COUNTS;
    REQUIRE(gl, gl->api != API_ES || (known && subject.has_samples && subject.is_drawn && asks_samples),
            GL_INVALID_ENUM, "OpenGL ES tells only the samples of what can be drawn to");
    int64_t value = ask(gl, &subject, pname);
    REQUIRE(gl, value != NOT_ASKED, GL_INVALID_ENUM, "0x%04X is not a property of internal formats", pname);
    REQUIRE(gl, count >= 0, GL_INVALID_VALUE, "the count is negative");
    /* For what cannot be, every answer is zero, and the list of sample counts is empty. */
    if (!known || !(gl->api == API_ES || exists(gl->api, &subject)))
        value = 0;
    if (count > 0 && (value || pname != GL_SAMPLES))
        answer_value(answer, (double)value);
}
