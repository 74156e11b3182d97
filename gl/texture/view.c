/* Texture views. A view's images are Images that lie in its origin's, so the passes that use either keep their order,
 * and nothing that samples or draws needs to know of views. */
#include "gl/texture/levels.h"
#include "gl/texture/storage.h"

/* A target may view those of its own group. A rectangle and a buffer are in none that has others. */
static TextureShape group_of(TextureShape shape)
{
    if (shape == SHAPE_1D_ARRAY)
        return SHAPE_1D;
    if (shape_is_multisample(shape))
        return SHAPE_MULTISAMPLE;
    return shape == SHAPE_2D_ARRAY || shape_is_cube(shape) ? SHAPE_2D : shape;
}

static bool can_view(TextureShape view, TextureShape viewed)
{
    return view < SHAPE_EXTERNAL && group_of(view) == group_of(viewed) && !(viewed == SHAPE_2D && shape_is_cube(view));
}

/* `layers` are those that there are, of those that were asked for. */
static bool check_layers(GlContext *gl, TextureShape shape, const ImageLayout *viewed, GLuint asked, int layers)
{
    REQUIRE_OR(gl, shape_is_array(shape) || shape == SHAPE_CUBE || asked == 1, false, GL_INVALID_VALUE,
               "a view of this target has one layer");
    REQUIRE_OR(gl, shape != SHAPE_CUBE || layers == CUBE_FACES, false, GL_INVALID_VALUE, "a cube has six faces");
    REQUIRE_OR(gl, shape != SHAPE_CUBE_ARRAY || layers % CUBE_FACES == 0, false, GL_INVALID_VALUE,
               "an array of cubes has six layers for each");
    REQUIRE_OR(gl, !shape_is_cube(shape) || viewed->size[0] == viewed->size[1], false, GL_INVALID_OPERATION,
               "the faces of a cube must be square");
    return true;
}

/* What is the whole of its origin's image is that image, and so keeps its deferred clears. */
static Image *view_of_part(Image *whole, Format format, int first_layer, int layers)
{
    if (format == whole->format && layers == whole->layers)
        return image_retain(whole);
    Image *view = image_view_layers(whole, box_rect(image_box(whole)), first_layer, layers);
    if (view)
        view->format = format;
    return view;
}

static bool view_level(GlContext *gl, Texture *view, int level, const InternalFormat *format, int layers)
{
    TextureImage *whole = &view->origin->images[0][view->first_level + level], *seen = &view->images[0][level];
    bool is_twin = format->compression != whole->layout.format->compression;
    if (is_twin && !storage_make_twin(gl, whole, format->storage))
        return false;
    *seen = (TextureImage){.layout = whole->layout, .is_pinned = true};
    seen->layout.format = format;
    if (view->shape == SHAPE_3D)
        layers = whole->layout.size[2];
    else
        seen->layout.size[shape_axes(view->shape)] = shape_is_array(view->shape) ? layers : 1;

    for (ImagePart i = PART_TEXELS; i <= PART_BLOCKS; i++) {
        Image *part = whole->part[i == PART_TEXELS && is_twin ? PART_TWIN : i];
        if (!part)
            continue;
        seen->part[i] =
            view_of_part(part, i == PART_TEXELS ? format->storage : part->format, view->first_layer, layers);
        REQUIRE_MEMORY_OR(gl, seen->part[i], false);
    }
    for (int face = 1; face < shape_faces(view->shape); face++)
        view->images[face][level] = storage_retain(seen);
    storage_pin(&(ImageSlot){.texture = view->origin, .level = view->first_level + level});
    return true;
}

static int at_most(GLuint asked, int limit)
{
    return asked < (GLuint)limit ? (int)asked : limit;
}

void gl_texture_view(GlContext *gl, GLuint texture, GLenum target, GLuint origtexture, GLenum internalformat,
                     GLuint minlevel, GLuint numlevels, GLuint minlayer, GLuint numlayers)
{
    Texture *viewed = names_find(gl, NAMES_TEXTURE, origtexture);
    REQUIRE(gl, viewed, GL_INVALID_VALUE, "%u is not a texture", origtexture);
    REQUIRE(gl, viewed->immutable_levels, GL_INVALID_OPERATION, "only immutable storage can be viewed");
    REQUIRE(gl, texture, GL_INVALID_VALUE, "texture 0 cannot be a view");
    REQUIRE(gl, names_is_used(gl, NAMES_TEXTURE, texture) && !names_find(gl, NAMES_TEXTURE, texture),
            GL_INVALID_OPERATION, "the view needs a name from glGenTextures that was never bound");
    TextureShape shape = shape_of_target(gl, target);
    REQUIRE(gl, can_view(shape, viewed->shape), GL_INVALID_OPERATION, "the texture cannot be viewed as target 0x%04X",
            target);
    REQUIRE(gl, minlevel < (GLuint)viewed->immutable_levels && minlayer < (GLuint)levels_layers(viewed),
            GL_INVALID_VALUE, "the texture has no such level or layer");
    const ImageLayout *first = &viewed->images[0][minlevel].layout;
    const InternalFormat *format = internal_format_find(internalformat);
    REQUIRE(gl, format && internal_formats_share_views(format, first->format), GL_INVALID_OPERATION,
            "the texture cannot be viewed as format 0x%04X", internalformat);
    REQUIRE(gl, numlevels && numlayers, GL_INVALID_VALUE, "a view needs a level and a layer");
    int layers = at_most(numlayers, levels_layers(viewed) - (int)minlayer);
    if (!check_layers(gl, shape, first, numlayers, layers))
        return;

    Texture *view = texture_create(gl, texture, shape);
    REQUIRE_MEMORY(gl, view);
    view->origin = object_retain(texture_origin(viewed));
    view->first_level = viewed->first_level + (int)minlevel;
    view->first_layer = viewed->first_layer + (int)minlayer;
    view->immutable_levels = at_most(numlevels, viewed->immutable_levels - (int)minlevel);
    for (int level = 0; level < view->immutable_levels; level++) {
        if (!view_level(gl, view, level, format, layers)) {
            object_release(view);
            return;
        }
    }
    names_insert(gl, NAMES_TEXTURE, &view->object);
}
