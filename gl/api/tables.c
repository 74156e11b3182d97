#include "gl/api/tables.h"

Api apis_of_enum(unsigned value)
{
    const EnumRow *row = enum_rows;
    for (int count = enum_row_count; count > 1; count -= count / 2)
        row += row[count / 2].value <= value ? count / 2 : 0;
    return row->value == value ? (Api)row->apis : 0;
}
