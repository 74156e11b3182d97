#include "gl/winsys/handle.h"

#include <pthread.h>
#include <stdlib.h>

enum { BUCKET_BITS = 8 };

/* Nothing is destroyed, and Xlib is never called, under this lock. */
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static Handle *buckets[1 << BUCKET_BITS];

static void lock(void)
{
    pthread_mutex_lock(&mutex);
}

static void unlock(void)
{
    pthread_mutex_unlock(&mutex);
}

/* A child must not inherit the lock from a thread that it does not have. */
__attribute__((constructor)) static void guard_against_fork(void)
{
    pthread_atfork(lock, unlock, unlock);
}

static void free_handle(Resource *resource)
{
    free(resource);
}

void *handle_allocate(size_t bytes)
{
    Handle *handle = calloc(1, bytes);
    if (handle)
        resource_init(&handle->resource, free_handle);
    return handle;
}

static Handle **bucket_of(uintptr_t name)
{
    return &buckets[(name * UINT64_C(0x9E3779B97F4A7C15)) >> (64 - BUCKET_BITS)];
}

static Handle *look_up(HandleKind kind, const void *owner, uintptr_t name)
{
    Handle *handle = *bucket_of(name);
    while (handle && !(handle->name == name && handle->kind == kind && (!owner || handle->owner == owner)))
        handle = handle->next;
    return handle;
}

static Handle *search(HandleKind kind, HandleTest *test, const void *argument)
{
    for (int i = 0; i < COUNT_OF(buckets); i++)
        for (Handle *handle = buckets[i]; handle; handle = handle->next)
            if (handle->kind == kind && test(handle, argument))
                return handle;
    return NULL;
}

static void insert(Handle *handle, HandleKind kind, const void *owner, uintptr_t name)
{
    handle->kind = kind;
    handle->owner = owner;
    handle->name = name;
    handle->next = *bucket_of(name);
    *bucket_of(name) = handle;
}

void handle_publish(Handle *handle, HandleKind kind, const void *owner, uintptr_t name)
{
    lock();
    bool is_free = !look_up(kind, owner, name);
    if (is_free)
        insert(handle, kind, owner, name);
    unlock();
    if (!is_free)
        handle_release(handle);
}

void *handle_publish_once(Handle *handle, HandleKind kind, HandleTest *is_same)
{
    lock();
    Handle *same = handle_retain(search(kind, is_same, handle));
    if (!same)
        insert(handle_retain(handle), kind, NULL, (uintptr_t)handle);
    unlock();
    if (!same)
        return handle;
    handle_release(handle);
    return same;
}

void handle_withdraw(Handle *handle)
{
    lock();
    Handle **link = bucket_of(handle->name);
    while (*link && *link != handle)
        link = &(*link)->next;
    bool is_listed = *link != NULL;
    if (is_listed)
        *link = handle->next;
    unlock();
    if (is_listed)
        handle_release(handle);
}

void handle_withdraw_owned(const void *owner)
{
    Handle *withdrawn = NULL;
    lock();
    for (int i = 0; i < COUNT_OF(buckets); i++) {
        for (Handle **link = &buckets[i]; *link;) {
            Handle *handle = *link;
            if (handle->owner == owner) {
                *link = handle->next;
                handle->next = withdrawn;
                withdrawn = handle;
            } else {
                link = &handle->next;
            }
        }
    }
    unlock();
    while (withdrawn) {
        Handle *next = withdrawn->next;
        handle_release(withdrawn);
        withdrawn = next;
    }
}

void *handle_find(HandleKind kind, const void *owner, uintptr_t name)
{
    lock();
    Handle *handle = handle_retain(look_up(kind, owner, name));
    unlock();
    return handle;
}

void *handle_search(HandleKind kind, HandleTest *test, const void *argument)
{
    lock();
    Handle *handle = handle_retain(search(kind, test, argument));
    unlock();
    return handle;
}
