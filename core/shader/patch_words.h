/* How the tessellation stages reach the patch of their lane. */
#pragma once

#include "core/patches.h"
#include "core/shader/ir.h"

/* Word `first` + `index` of one vertex, where a word is 4 * slot + component. The integer `index` is from 0 to `span`,
 * and the integer `vertex` is clamped to the patch. */
typedef struct {
    PatchArea area;
    IrValue vertex;
    int first, span;
    IrValue index;
} IrPatchWord;

IrValue ir_patch_load(IrBuilder *builder, const IrPatchWord *word);
/* Only in a control shader. */
void ir_patch_store(IrBuilder *builder, const IrPatchWord *word, IrValue value);
