#include "gl/winsys/config.h"

#include "gl/winsys/report.h"

#include <stdio.h>

Config config_with_buffers(int alpha_bits, int depth_bits, int stencil_bits, int accum_bits, int samples)
{
    return (Config){.color_bits = 24 + alpha_bits,
                    .alpha_bits = alpha_bits,
                    .depth_bits = depth_bits,
                    .stencil_bits = stencil_bits,
                    .accum_bits = accum_bits,
                    .accum_alpha_bits = alpha_bits ? accum_bits : 0,
                    .samples = samples,
                    .sample_buffers = samples > 0};
}

Format config_color_format(const Config *config, ChannelOrder order)
{
    static const Format formats[][2] = {
        [ORDER_RGBA] = {FORMAT_RGBX8, FORMAT_RGBA8}, [ORDER_BGRA] = {FORMAT_BGRX8, FORMAT_BGRA8}};
    Format format = formats[order][config->alpha_bits > 0];
    return config->is_srgb ? format_srgb(format) : format;
}

bool config_has_same_buffers(const Config *a, const Config *b)
{
    return a->alpha_bits == b->alpha_bits && a->depth_bits == b->depth_bits && a->stencil_bits == b->stencil_bits &&
           a->accum_bits == b->accum_bits && a->samples == b->samples && a->double_buffered == b->double_buffered &&
           a->is_srgb == b->is_srgb;
}

bool config_is_among(const void *pointer, const Config *configs, int count)
{
    uintptr_t offset = (uintptr_t)pointer - (uintptr_t)configs;
    return offset < (size_t)count * sizeof *configs && offset % sizeof *configs == 0;
}

static int index_of(const ConfigRules *rules, int name)
{
    for (int i = 0; i < rules->count; i++)
        if (rules->rule[i].name == name)
            return i;
    return -1;
}

static int value_of(const ConfigRule *rule, const Config *config)
{
    return rule->offset < 0 ? rule->constant : *(const int *)((const char *)config + rule->offset);
}

bool config_get(const ConfigRules *rules, const Config *config, int name, int *value)
{
    int index = index_of(rules, name);
    if (index >= 0)
        *value = value_of(&rules->rule[index], config);
    return index >= 0;
}

ConfigRequest config_request(const ConfigRules *rules)
{
    ConfigRequest request = {.rules = rules};
    for (int i = 0; i < rules->count; i++)
        request.wanted[i] = rules->rule[i].wanted;
    return request;
}

bool config_request_set(ConfigRequest *request, int name, int value)
{
    int index = index_of(request->rules, name);
    if (index >= 0)
        request->wanted[index] = value;
    return index >= 0;
}

static bool value_matches(Match match, int value, int wanted)
{
    switch (wanted == DONT_CARE ? MATCH_IGNORED : match) {
    case MATCH_EXACT:
        return value == wanted;
    case MATCH_AT_LEAST:
        return value >= wanted;
    case MATCH_MASK:
        return (value & wanted) == wanted;
    default:
        return true;
    }
}

bool config_matches(const ConfigRequest *request, const Config *config)
{
    if (request->wanted[0] != DONT_CARE)
        return config->id == request->wanted[0];
    for (int i = 1; i < request->rules->count; i++) {
        const ConfigRule *rule = &request->rules->rule[i];
        if (!value_matches(rule->match, value_of(rule, config), request->wanted[i]))
            return false;
    }
    return true;
}

const char *config_attribute_label(const ConfigRules *rules, int name)
{
    int index = index_of(rules, name);
    return index < 0 ? NULL : rules->rule[index].label;
}

void config_report_no_match(const char *call, const ConfigRequest *request)
{
    char text[700] = "";
    size_t length = 0;
    for (int i = 0; i < request->rules->count && length < sizeof text; i++) {
        const ConfigRule *rule = &request->rules->rule[i];
        int wanted = request->wanted[i];
        /* Sizes are small. The other values are masks, or constants that the headers give in hexadecimal. */
        bool is_count = rule->match != MATCH_MASK && wanted < 0x1000;
        if (wanted != rule->wanted)
            length += (size_t)snprintf(text + length, sizeof text - length, is_count ? " %s=%d" : " %s=0x%X",
                                       rule->label, wanted);
    }
    report_refusal(call, "no config has these attributes:%s", text);
}
