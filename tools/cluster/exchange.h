/* All that the ranks say to one another. A rank that fails goes on taking part until they next agree, so that no other
 * waits for it for ever. */
#pragma once

#include "tools/cluster/include/tessera_cluster.h"
#include "tools/cluster/strip.h"

typedef struct {
    MPI_Comm ranks; /* a duplicate, so that the caller's messages stay apart */
    int rank, size;
    char error[TESSERA_ERROR_SIZE]; /* the first, or empty */
} Exchange;

/* Close it only if this succeeds. */
bool exchange_open(Exchange *exchange, MPI_Comm ranks);
void exchange_close(Exchange *exchange);

__attribute__((format(printf, 2, 3))) void exchange_fail(Exchange *exchange, const char *format, ...);

static inline bool exchange_has_failed(const Exchange *exchange)
{
    return exchange->error[0] != '\0';
}

/* Every rank calls these two. The first returns whether all are well, and otherwise gives all the same message. */
bool exchange_agree(Exchange *exchange);
bool exchange_is_same_everywhere(Exchange *exchange, int value);

/* To rank 0, and at rank 0. */
void exchange_send(Exchange *exchange, const Strip *strip);
void exchange_receive(Exchange *exchange, int sender, Strip *strip, size_t capacity);
