#include "gl/api/debug.h"

#include "gl/context.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    GLenum source, type, severity;
    GLuint id;
    int length;
    const char *text;
} Message;

/* What one glDebugMessageControl said of one id, or of all. The last rule that matches a message decides. */
typedef struct {
    GLenum source, type, severity; /* each may be GL_DONT_CARE */
    GLuint id;
    bool has_id, enables;
} Rule;

typedef struct {
    Message opening;
    int first_rule; /* those before it are inherited */
} Group;

/* It owns the texts of its messages. */
typedef struct Debug {
    GLDEBUGPROC callback;
    const void *user;
    Rule *rules;
    int rule_count;
    Group group[MAX_DEBUG_GROUPS];
    int top_group;
    Message log[MAX_DEBUG_MESSAGES];
    int logged;
} Debug;

static Debug *debug_of(GlContext *gl)
{
    if (!gl->debug)
        gl->debug = calloc(1, sizeof *gl->debug);
    return gl->debug;
}

void debug_destroy(GlContext *gl)
{
    Debug *debug = gl->debug;
    if (!debug)
        return;
    for (int i = 0; i <= debug->top_group; i++)
        free((void *)debug->group[i].opening.text);
    for (int i = 0; i < debug->logged; i++)
        free((void *)debug->log[i].text);
    free(debug->rules);
    free(debug);
}

/* Whether `rule` applies to everything that `other` does. */
static bool covers(const Rule *rule, const Rule *other)
{
    return (rule->source == GL_DONT_CARE || rule->source == other->source) &&
           (rule->type == GL_DONT_CARE || rule->type == other->type) &&
           (rule->severity == GL_DONT_CARE || rule->severity == other->severity) &&
           (!rule->has_id || (other->has_id && rule->id == other->id));
}

static bool is_wanted(const Debug *debug, const Message *message)
{
    Rule exact = {message->source, message->type, message->severity, message->id, .has_id = true};
    for (int i = debug->rule_count - 1; i >= 0; i--) {
        if (covers(&debug->rules[i], &exact))
            return debug->rules[i].enables;
    }
    return message->severity != GL_DEBUG_SEVERITY_LOW;
}

/* Its text is NULL if memory runs out. */
static Message copy_message(Message message)
{
    char *text = calloc((size_t)message.length + 1, 1);
    if (text)
        memcpy(text, message.text, (size_t)message.length);
    message.text = text;
    return message;
}

static void deliver(GlContext *gl, Message message)
{
    Debug *debug = gl->debug_output ? debug_of(gl) : NULL;
    if (!debug || !is_wanted(debug, &message) || (!debug->callback && debug->logged == MAX_DEBUG_MESSAGES))
        return;
    Message copy = copy_message(message);
    if (!copy.text)
        return;
    if (debug->callback) {
        debug->callback(copy.source, copy.type, copy.id, copy.severity, copy.length, copy.text, debug->user);
        free((void *)copy.text);
    } else {
        debug->log[debug->logged++] = copy;
    }
}

void debug_report(GlContext *gl, GLenum source, GLenum type, GLuint id, GLenum severity, const char *text)
{
    deliver(gl, (Message){source, type, severity, id, (int)strnlen(text, MAX_DEBUG_MESSAGE_LENGTH - 1), text});
}

int debug_text_length(GlContext *gl, const char *text, GLsizei length, int limit)
{
    if (length < 0)
        length = (GLsizei)strnlen(text, (size_t)limit);
    REQUIRE_OR(gl, length < limit, -1, GL_INVALID_VALUE, "the text must be shorter than %d bytes", limit);
    return length;
}

static bool is_application(GLenum source)
{
    return source == GL_DEBUG_SOURCE_APPLICATION || source == GL_DEBUG_SOURCE_THIRD_PARTY;
}

static bool is_type(GLenum type)
{
    return (type >= GL_DEBUG_TYPE_ERROR && type <= GL_DEBUG_TYPE_OTHER) ||
           (type >= GL_DEBUG_TYPE_MARKER && type <= GL_DEBUG_TYPE_POP_GROUP);
}

static bool is_severity(GLenum severity)
{
    return (severity >= GL_DEBUG_SEVERITY_HIGH && severity <= GL_DEBUG_SEVERITY_LOW) ||
           severity == GL_DEBUG_SEVERITY_NOTIFICATION;
}

/* It replaces the group's rules that it covers, so that they do not pile up. There is room. */
static void add_rule(Debug *debug, Rule rule)
{
    int kept = debug->group[debug->top_group].first_rule;
    for (int i = kept; i < debug->rule_count; i++) {
        if (!covers(&rule, &debug->rules[i]))
            debug->rules[kept++] = debug->rules[i];
    }
    debug->rules[kept] = rule;
    debug->rule_count = kept + 1;
}

void gl_debug_message_control(GlContext *gl, GLenum source, GLenum type, GLenum severity, GLsizei count,
                              const GLuint *ids, GLboolean enabled)
{
    enum { MAX_RULES = 1 << 14 };
    REQUIRE(gl, count >= 0, GL_INVALID_VALUE, "the count is negative");
    REQUIRE(gl, source == GL_DONT_CARE || (source >= GL_DEBUG_SOURCE_API && source <= GL_DEBUG_SOURCE_OTHER),
            GL_INVALID_ENUM, "0x%X is not a message source", source);
    REQUIRE(gl, type == GL_DONT_CARE || is_type(type), GL_INVALID_ENUM, "0x%X is not a message type", type);
    REQUIRE(gl, severity == GL_DONT_CARE || is_severity(severity), GL_INVALID_ENUM, "0x%X is not a severity", severity);
    REQUIRE(gl, count == 0 || (source != GL_DONT_CARE && type != GL_DONT_CARE && severity == GL_DONT_CARE),
            GL_INVALID_OPERATION, "ids need a source and a type, and no severity");
    Debug *debug = debug_of(gl);
    REQUIRE_MEMORY(gl, debug && count <= MAX_RULES - debug->rule_count);
    Rule *rules = reallocarray(debug->rules, (size_t)debug->rule_count + (size_t)count + 1, sizeof *rules);
    REQUIRE_MEMORY(gl, rules);

    debug->rules = rules;
    for (int i = 0; i < max_int(count, 1); i++)
        add_rule(debug, (Rule){source, type, severity, count ? ids[i] : 0, count > 0, enabled});
}

void gl_debug_message_insert(GlContext *gl, GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                             const GLchar *buf)
{
    REQUIRE(gl, is_application(source), GL_INVALID_ENUM, "the source must be the application or a third party");
    REQUIRE(gl, is_type(type), GL_INVALID_ENUM, "0x%X is not a message type", type);
    REQUIRE(gl, is_severity(severity), GL_INVALID_ENUM, "0x%X is not a severity", severity);

    length = debug_text_length(gl, buf, length, MAX_DEBUG_MESSAGE_LENGTH);
    if (length >= 0)
        deliver(gl, (Message){source, type, severity, id, length, buf});
}

void gl_debug_message_callback(GlContext *gl, GLDEBUGPROC callback, const void *userParam)
{
    REQUIRE_MEMORY(gl, debug_of(gl));

    gl->debug->callback = callback;
    gl->debug->user = userParam;
}

GLuint gl_get_debug_message_log(GlContext *gl, GLuint count, GLsizei bufSize, GLenum *sources, GLenum *types,
                                GLuint *ids, GLenum *severities, GLsizei *lengths, GLchar *messageLog)
{
    REQUIRE_OR(gl, bufSize >= 0 || !messageLog, 0, GL_INVALID_VALUE, "the buffer's size is negative");

    Debug *debug = gl->debug;
    GLuint taken = 0;
    for (; debug && debug->logged > 0 && taken < count && (!messageLog || debug->log[0].length < bufSize); taken++) {
        Message message = debug->log[0];
        GLuint *const outputs[] = {sources, types, ids, severities, (GLuint *)lengths};
        const GLuint values[] = {message.source, message.type, message.id, message.severity, message.length + 1};
        for (int i = 0; i < COUNT_OF(outputs); i++) {
            if (outputs[i])
                outputs[i][taken] = values[i];
        }
        if (messageLog) {
            messageLog = mempcpy(messageLog, message.text, (size_t)message.length + 1);
            bufSize -= message.length + 1;
        }
        free((void *)message.text);
        memmove(debug->log, debug->log + 1, (size_t)--debug->logged * sizeof message);
    }
    return taken;
}

void gl_push_debug_group(GlContext *gl, GLenum source, GLuint id, GLsizei length, const GLchar *message)
{
    REQUIRE(gl, is_application(source), GL_INVALID_ENUM, "the source must be the application or a third party");
    length = debug_text_length(gl, message, length, MAX_DEBUG_MESSAGE_LENGTH);
    if (length < 0)
        return;
    Debug *debug = debug_of(gl);
    REQUIRE_MEMORY(gl, debug);
    REQUIRE(gl, debug->top_group + 1 < MAX_DEBUG_GROUPS, GL_STACK_OVERFLOW, "the stack is full");
    Message opening =
        copy_message((Message){source, GL_DEBUG_TYPE_PUSH_GROUP, GL_DEBUG_SEVERITY_NOTIFICATION, id, length, message});
    REQUIRE_MEMORY(gl, opening.text);

    debug->group[++debug->top_group] = (Group){opening, debug->rule_count};
    deliver(gl, opening);
}

void gl_pop_debug_group(GlContext *gl)
{
    Debug *debug = gl->debug;
    REQUIRE(gl, debug && debug->top_group > 0, GL_STACK_UNDERFLOW, "no group was pushed");

    Group group = debug->group[debug->top_group--];
    debug->rule_count = group.first_rule;
    group.opening.type = GL_DEBUG_TYPE_POP_GROUP;
    deliver(gl, group.opening);
    free((void *)group.opening.text);
}

bool debug_get(GlContext *gl, GLenum name, Answer answer)
{
    const Debug *debug = gl->debug;
    if (name == GL_DEBUG_LOGGED_MESSAGES)
        answer_value(answer, debug ? debug->logged : 0);
    else if (name == GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH)
        answer_value(answer, debug && debug->logged ? debug->log[0].length + 1 : 0);
    else if (name == GL_DEBUG_GROUP_STACK_DEPTH)
        answer_value(answer, debug ? debug->top_group + 1 : 1);
    else
        return false;
    return true;
}

bool debug_get_pointer(GlContext *gl, GLenum name, void **pointer)
{
    if (name == GL_DEBUG_CALLBACK_FUNCTION)
        *pointer = gl->debug ? (void *)gl->debug->callback : NULL;
    else if (name == GL_DEBUG_CALLBACK_USER_PARAM)
        *pointer = gl->debug ? (void *)gl->debug->user : NULL;
    else
        return false;
    return true;
}
