#include "tools/cluster/exchange.h"

#include <stdarg.h>
#include <stdio.h>

void exchange_fail(Exchange *exchange, const char *format, ...)
{
    if (exchange_has_failed(exchange))
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(exchange->error, sizeof exchange->error, format, arguments);
    va_end(arguments);
}

/* MPI ends the job by itself, unless the caller has given the communicator another error handler. */
static bool check(Exchange *exchange, int status)
{
    if (status == MPI_SUCCESS)
        return true;
    char text[MPI_MAX_ERROR_STRING] = "";
    MPI_Error_string(status, text, &(int){0});
    exchange_fail(exchange, "rank %d: MPI failed: %s", exchange->rank, text);
    return false;
}

bool exchange_open(Exchange *exchange, MPI_Comm ranks)
{
    *exchange = (Exchange){0};
    int has_started = 0, has_ended = 0;
    MPI_Initialized(&has_started);
    MPI_Finalized(&has_ended);
    if (!has_started || has_ended)
        exchange_fail(exchange, "the call must come between MPI_Init and MPI_Finalize");
    else if (ranks == MPI_COMM_NULL)
        exchange_fail(exchange, "the communicator is MPI_COMM_NULL");
    return !exchange_has_failed(exchange) && check(exchange, MPI_Comm_rank(ranks, &exchange->rank)) &&
           check(exchange, MPI_Comm_size(ranks, &exchange->size)) &&
           check(exchange, MPI_Comm_dup(ranks, &exchange->ranks));
}

void exchange_close(Exchange *exchange)
{
    MPI_Comm_free(&exchange->ranks);
}

static int least_of_all(Exchange *exchange, int value)
{
    int least = value;
    check(exchange, MPI_Allreduce(&value, &least, 1, MPI_INT, MPI_MIN, exchange->ranks));
    return least;
}

bool exchange_agree(Exchange *exchange)
{
    int first_failed = least_of_all(exchange, exchange_has_failed(exchange) ? exchange->rank : exchange->size);
    if (first_failed < exchange->size)
        check(exchange, MPI_Bcast(exchange->error, sizeof exchange->error, MPI_CHAR, first_failed, exchange->ranks));
    return !exchange_has_failed(exchange);
}

bool exchange_is_same_everywhere(Exchange *exchange, int value)
{
    return least_of_all(exchange, least_of_all(exchange, value) == value);
}

void exchange_send(Exchange *exchange, const Strip *strip)
{
    check(exchange, MPI_Send(strip, (int)(sizeof *strip + strip->size), MPI_BYTE, 0, 0, exchange->ranks));
}

void exchange_receive(Exchange *exchange, int sender, Strip *strip, size_t capacity)
{
    check(exchange, MPI_Recv(strip, (int)capacity, MPI_BYTE, sender, 0, exchange->ranks, MPI_STATUS_IGNORE));
}
