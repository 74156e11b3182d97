/* Small tables of named integers, which the window systems take and give everywhere. */
#pragma once

#include <stdbool.h>

/* Looks among pairs of name and value. If the name is not there, returns false and leaves `value` alone. */
static inline bool find_answer(const int pairs[][2], int count, int name, int *value)
{
    for (int i = 0; i < count; i++) {
        if (pairs[i][0] == name) {
            *value = pairs[i][1];
            return true;
        }
    }
    return false;
}

/* Where the value of an attribute goes. */
typedef struct {
    int name;
    int *value;
} AttributeSlot;

/* False if no slot has the name. */
static inline bool fill_slot(const AttributeSlot *slots, int count, int name, int value)
{
    for (int i = 0; i < count; i++) {
        if (slots[i].name == name) {
            *slots[i].value = value;
            return true;
        }
    }
    return false;
}
