#include "gl/glsl/names.h"

#include <string.h>

static uint32_t hash_text(const char *text, int length)
{
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (int i = 0; i < length; i++)
        hash = (hash ^ (uint8_t)text[i]) * 16777619U;
    return hash ^ hash >> 15;
}

static Name **bucket_of(Dictionary *table, uint32_t hash)
{
    return &table->buckets[hash & (uint32_t)(table->bucket_count - 1)];
}

static void insert(Dictionary *table, Name *name)
{
    Name **bucket = bucket_of(table, name->hash);
    name->next = *bucket;
    *bucket = name;
}

static void grow(Dictionary *table)
{
    Dictionary old = *table;
    table->bucket_count = max_int(4 * old.bucket_count, 256);
    table->buckets = SCRATCH(table->job, Name *, table->bucket_count);
    for (int i = 0; i < old.bucket_count; i++) {
        for (Name *name = old.buckets[i], *next; name; name = next) {
            next = name->next;
            insert(table, name);
        }
    }
}

Name *intern(Dictionary *table, const char *text, int length)
{
    if (table->count == table->bucket_count)
        grow(table);
    uint32_t hash = hash_text(text, length);
    int probes = 0;
    for (Name *name = *bucket_of(table, hash); name; name = name->next) {
        if (++probes > 8) /* names that were made to collide */
            job_spend(table->job, 1 + length / 64);
        if (name->hash == hash && name->length == length && memcmp(name->text, text, (size_t)length) == 0)
            return name;
    }
    Name *name = SCRATCH(table->job, Name, 1);
    name->text = memcpy(KEEP(table->job, char, length + 1), text, (size_t)length);
    name->hash = hash;
    name->length = length;
    insert(table, name);
    table->count++;
    return name;
}

Name *intern_text(Dictionary *table, const char *text)
{
    return intern(table, text, (int)strlen(text));
}
