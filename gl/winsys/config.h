/* Framebuffer configs, and choosing among them by an attribute list, for GLX and EGL alike. Each of those describes
 * its attributes in a table of rules. Nothing here has state. */
#pragma once

#include "core/image/format.h"

/* Every member is an int, so that a rule can name it by its offset. Red, green and blue always have 8 bits. */
typedef struct {
    int id;
    int color_bits, alpha_bits;
    int depth_bits, stencil_bits;
    int accum_bits, accum_alpha_bits;
    int samples, sample_buffers;
    int double_buffered;
    int is_srgb;
    int surface_types; /* the window system's own bits */
    int is_native;     /* X can draw to its surfaces too */
    int screen, visual_id, visual_type;
} Config;

/* Sets the members that say what buffers it has. */
Config config_with_buffers(int alpha_bits, int depth_bits, int stencil_bits, int accum_bits, int samples);

typedef enum { ORDER_RGBA, ORDER_BGRA } ChannelOrder;

Format config_color_format(const Config *config, ChannelOrder order);
bool config_has_same_buffers(const Config *a, const Config *b);
/* Whether a pointer from the program is to an element of the array. */
bool config_is_among(const void *pointer, const Config *configs, int count);

typedef enum { MATCH_IGNORED, MATCH_EXACT, MATCH_AT_LEAST, MATCH_MASK } Match;

enum { DONT_CARE = -1, MAX_CONFIG_RULES = 48 };

typedef struct {
    int name;
    const char *label;
    Match match;
    int wanted; /* unless the list says otherwise */
    int offset; /* of its member in a Config; or -1 if every config has the constant */
    int constant;
} ConfigRule;

#define NAMED(name) (name), #name
#define CONFIG_MEMBER(member) offsetof(Config, member), 0
#define CONFIG_CONSTANT(value) -1, (value)

typedef struct {
    const ConfigRule *rule; /* the first is for the config's ID, which overrides the others */
    int count;
} ConfigRules;

/* NULL if there is no such attribute. */
const char *config_attribute_label(const ConfigRules *rules, int name);
/* False if there is no such attribute. */
bool config_get(const ConfigRules *rules, const Config *config, int name, int *value);

typedef struct {
    const ConfigRules *rules;
    int wanted[MAX_CONFIG_RULES];
} ConfigRequest;

ConfigRequest config_request(const ConfigRules *rules);
/* False if there is no such attribute. */
bool config_request_set(ConfigRequest *request, int name, int value);
bool config_matches(const ConfigRequest *request, const Config *config);
/* Says what was asked for, when nothing matched. */
void config_report_no_match(const char *call, const ConfigRequest *request);
