/* What a test can see of its own process, and of a child. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define IS_SANITIZED true
#elif defined(__has_feature)
#define IS_SANITIZED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#else
#define IS_SANITIZED false
#endif

/* Of a folder such as /proc/self/task. */
int count_entries(const char *folder);
/* A thread that has been joined may stay in the list for a moment. False if the count does not come down. */
bool threads_fall_to(int count);
/* The text after a key in a file such as /proc/self/status, as a number; 0 if there is none. */
unsigned long long read_status(const char *path, const char *key, int base);

/* The child exits with what the function returns, and is killed if it hangs. */
pid_t start_child(bool (*function)(void));
bool child_succeeds(pid_t child);
