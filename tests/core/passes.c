/* The order among passes. A gate is a job that does not end until the test lets it, so whatever would wait for it
 * hangs.
 */
#include "core/renderer.h"
#include "tests/support/effort.h"
#include "tests/support/test.h"

#include <string.h>
#include <unistd.h>

enum { LARGE = 1 << 30, CELLS = 6, SIDE = 256 };

static Renderer *create_renderer(int threads)
{
    return renderer_create(&(Settings){.threads = threads, .kernels = kernel_set_best()});
}

static atomic_bool gate_is_open;

static void wait_at_gate(const void *arguments, int index)
{
    (void)arguments, (void)index;
    while (!gate_is_open)
        usleep(100);
}

static void submit_gate(Renderer *renderer, Image *read, Image *written)
{
    gate_is_open = false;
    renderer_submit_job(renderer,
                        &(Job){.run = wait_at_gate, .count = 2, .pixels = LARGE, .reads = {read}, .writes = {written}});
}

static void clear_to(Renderer *renderer, Image *image, float red, Rect scissor)
{
    Target target = {.color = {image}, .width = image->width, .height = image->height, .samples = image->samples};
    target.layers = image->layers > 1 ? image->layers : 0;
    Clear clear = {.scissor = scissor, .color_mask = {15}, .color = {red}};
    assert_true(renderer_set_target(renderer, &target));
    assert_true(renderer_clear(renderer, &clear));
}

static const Rect all = {0, 0, SIDE, SIDE};

static int red_at(Renderer *renderer, Image *image, int x, int y, int layer)
{
    renderer_read_image(renderer, image);
    return *image_pixel(image, x, y, layer);
}

TEST(nothing_waits_but_for_what_it_touches)
{
    Renderer *renderer = create_renderer(4);
    Image *source = image_create(FORMAT_RGBA8, SIDE, SIDE, 1), *blocked = image_create(FORMAT_RGBA8, SIDE, SIDE, 1);
    submit_gate(renderer, source, blocked);
    clear_to(renderer, blocked, 1, all);
    assert_true(renderer_flush(renderer));
    Fence *fence = renderer_fence(renderer);

    assert_false(renderer_wait_fence(renderer, fence, 0));
    assert_false(renderer_wait_fence(NULL, fence, 1000000));
    assert_int_equal(red_at(renderer, source, 0, 0, 0), 0);
    assert_false(renderer_wait(renderer, &source->resource, ACCESS_WRITE, 0));
    assert_false(renderer_wait(renderer, &blocked->resource, ACCESS_READ, 0));

    gate_is_open = true;
    assert_true(renderer_wait_fence(NULL, fence, WAIT_FOR_EVER));
    assert_false(resource_is_in_flight(&source->resource));
    assert_int_equal(red_at(renderer, blocked, SIDE - 1, SIDE - 1, 0), 255);
    renderer_destroy(renderer);
    assert_true(renderer_wait_fence(NULL, fence, 0));
    resource_release(&fence->resource);
    image_release(source);
    image_release(blocked);
}

TEST(clears_of_views_and_of_their_parent_keep_their_order)
{
    Renderer *renderer = create_renderer(3);
    Image *parent = image_create(FORMAT_RGBA8, SIDE, SIDE, 3), *view = image_view(parent, all, 1);
    clear_to(renderer, parent, 0.2f, all);
    clear_to(renderer, view, 0.4f, (Rect){0, 0, SIDE, 200});
    assert_int_equal(red_at(renderer, parent, 9, 9, 1), 102);
    assert_int_equal(red_at(renderer, parent, 9, 199, 1), 102);
    assert_int_equal(red_at(renderer, view, 9, 200, 0), 51);
    assert_int_equal(red_at(renderer, parent, 9, 9, 2), 51);
    clear_to(renderer, parent, 0.2f, all);
    assert_int_equal(red_at(renderer, view, 9, 9, 0), 51);
    renderer_destroy(renderer);
    image_release(view);
    image_release(parent);
}

/* Each quarter is large enough to be deferred. The image has one clear value, which the third of them changes. */
TEST(clears_of_an_atlas_keep_the_rest_of_it)
{
    enum { HALF = 512 };
    const float reds[4] = {0.2f, 0.2f, 0.4f, 0.4f};
    for (int count = 1; count <= 4; count++) {
        Renderer *renderer = create_renderer(3);
        Image *atlas = image_create(FORMAT_RGBA8, 2 * HALF, 2 * HALF, 1);
        clear_to(renderer, atlas, 1, (Rect){0, 0, 2 * HALF, 2 * HALF});
        for (int i = 0; i < count; i++)
            clear_to(renderer, atlas, reds[i],
                     (Rect){i % 2 * HALF, i / 2 * HALF, (i % 2 + 1) * HALF, (i / 2 + 1) * HALF});
        for (int i = 0; i < 4; i++)
            for (int corner = 0; corner < HALF; corner += HALF - 1)
                assert_int_equal(red_at(renderer, atlas, i % 2 * HALF + corner, i / 2 * HALF + corner, 0),
                                 i >= count ? 255
                                 : i < 2    ? 51
                                            : 102);
        renderer_destroy(renderer);
        image_release(atlas);
    }
}

TEST(an_invalidated_image_holds_its_clear_value_until_it_is_drawn_on)
{
    Renderer *renderer = create_renderer(2);
    Image *image = image_create(FORMAT_RGBA8, SIDE, SIDE, 1);
    clear_to(renderer, image, 0.2f, all);
    clear_to(renderer, image, 1, (Rect){0, 0, 8, 8});
    renderer_invalidate(renderer, image);
    clear_to(renderer, image, 0.4f, (Rect){4, 4, 8, 8});
    assert_int_equal(red_at(renderer, image, 0, 0, 0), 51);
    assert_int_equal(red_at(renderer, image, 4, 4, 0), 102);
    renderer_destroy(renderer);
    image_release(image);
}

/* Images of a few words, and a step that no other order of steps can stand in for. */
typedef struct {
    uint32_t *to;
    const uint32_t *first, *second;
} Step;

static void take_step(const void *arguments, int index)
{
    const Step *step = arguments;
    step->to[index] = step->to[index] * 31 + step->first[index] * 7 + (step->second[index] >> 3) + 1;
}

static uint32_t *words_of(const Image *image)
{
    return (uint32_t *)image->pixels;
}

TEST(random_chains_among_renderers_equal_their_steps_in_order)
{
    enum { WORDS = 5 };
    for (int seed = 0; seed < seeds_to_try(12); seed++) {
        Random random = {(uint64_t)seed};
        Renderer *renderers[] = {create_renderer(1 + seed % 4), create_renderer(3)};
        Image *images[CELLS];
        uint32_t expected[CELLS][WORDS] = {0};
        for (int i = 0; i < CELLS; i++)
            images[i] = image_create(FORMAT_RGBA8, WORDS, 1, 1);

        for (int round = 0; round < 400; round++) {
            int to = random_int(&random, 0, CELLS - 1), a = random_int(&random, 0, CELLS - 1),
                b = random_int(&random, 0, CELLS - 1), deed = random_int(&random, 0, 39);
            Renderer *renderer = renderers[random_int(&random, 0, 1)];
            Step step = {words_of(images[to]), words_of(images[a]), words_of(images[b])};
            for (int i = 0; i < WORDS; i++)
                take_step(&(Step){expected[to], expected[a], expected[b]}, i);
            renderer_submit_job(renderer, &(Job){take_step, WORDS, &step, sizeof step, deed % 2 ? LARGE : 1,
                                                 .reads = {images[a], images[b]}, .writes = {images[to]}});
            if (deed < 10)
                renderer_keep_pace(renderer);
            if (deed == 10) {
                renderer_write_image(renderer, images[a]);
                assert_int_equal(++words_of(images[a])[0], ++expected[a][0]);
            }
        }
        renderer_destroy(renderers[0]);
        for (int i = 0; i < CELLS; i++) {
            renderer_read_image(renderers[1], images[i]);
            assert_memory_equal(words_of(images[i]), expected[i], sizeof expected[i]);
            image_release(images[i]);
        }
        renderer_destroy(renderers[1]);
    }
}

TEST_GROUP(passes, cmocka_unit_test(nothing_waits_but_for_what_it_touches),
           cmocka_unit_test(clears_of_views_and_of_their_parent_keep_their_order),
           cmocka_unit_test(clears_of_an_atlas_keep_the_rest_of_it),
           cmocka_unit_test(an_invalidated_image_holds_its_clear_value_until_it_is_drawn_on),
           cmocka_unit_test(random_chains_among_renderers_equal_their_steps_in_order))
