#include "gl/api/share_group.h"

#include "gl/api/thread.h"

#include <stdlib.h>

/* The groups that have more than one context. The lock also guards each group's count of them. */
static pthread_mutex_t list_lock = PTHREAD_MUTEX_INITIALIZER;
static ShareGroup *shared_groups;

/* A debug callback runs inside a command, and may fork. */
static bool is_locked_by_this_thread(const ShareGroup *group)
{
    const GlContext *gl = tessera_thread.gl;
    return gl && gl->shared == group && gl->lock_depth > 0;
}

/* A child can use its own context only if no other thread was half way through changing what they share. */
static void before_fork(void)
{
    pthread_mutex_lock(&list_lock);
    for (ShareGroup *group = shared_groups; group; group = group->next)
        if (!is_locked_by_this_thread(group))
            pthread_mutex_lock(&group->lock);
}

static void after_fork(void)
{
    for (ShareGroup *group = shared_groups; group; group = group->next)
        if (!is_locked_by_this_thread(group))
            pthread_mutex_unlock(&group->lock);
    pthread_mutex_unlock(&list_lock);
}

/* Later than the constructors, so that it runs before their handlers: a command may need their locks to end. */
static void guard_against_fork(void)
{
    pthread_atfork(before_fork, after_fork, after_fork);
}

ShareGroup *share_group_join(GlContext *share)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, guard_against_fork);
    ShareGroup *group = share ? share->shared : calloc(1, sizeof *group);
    if (!group)
        return NULL;
    if (!share)
        pthread_mutex_init(&group->lock, NULL);

    pthread_mutex_lock(&list_lock);
    if (++group->contexts == 2) {
        group->next = shared_groups;
        shared_groups = group;
    }
    pthread_mutex_unlock(&list_lock);
    return group;
}

void share_group_leave(ShareGroup *group)
{
    pthread_mutex_lock(&list_lock);
    int left = --group->contexts;
    if (left == 1) {
        ShareGroup **link = &shared_groups;
        while (*link != group)
            link = &(*link)->next;
        *link = group->next;
    }
    pthread_mutex_unlock(&list_lock);
    if (left > 0)
        return;

    for (int kind = 0; kind < SHARED_NAME_KINDS; kind++)
        name_table_destroy(&group->names[kind]);
    program_free_cache(group);
    pthread_mutex_destroy(&group->lock);
    free(group);
}
