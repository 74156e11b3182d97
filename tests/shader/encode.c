/* For encoders.py. Reads lines of "operation result a b c base offset immediate", and writes their machine code. */
#include "core/jit/machine.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PRIMITIVE_NAME(name, ...) #name,
static const char *const names[MACHINE_OPERATIONS] = {PRIMITIVES(PRIMITIVE_NAME)
                                                          PIXEL_PRIMITIVES(PRIMITIVE_NAME) "LOAD",
                                                      "LOAD_WORD",
                                                      "STORE",
                                                      "STORE_WORD",
                                                      "GATHER",
                                                      "LOAD_QUADS",
                                                      "PREFETCH",
                                                      "LOAD_PLACED",
                                                      "STORE_PLACED",
                                                      "ADVANCE",
                                                      "POINT",
                                                      "JUMP",
                                                      "JUMP_IF_NONE",
                                                      "JUMP_IF_ANY",
                                                      "ENTER",
                                                      "RETURN"};

static int next_number(void)
{
    return (int)strtol(strtok(NULL, " "), NULL, 10);
}

int main(int count, char **arguments)
{
    if (count != 2) {
        for (int i = 0; i < MACHINE_OPERATIONS; i++)
            puts(names[i]);
        return 0;
    }
    const Encoder *encoder = !strcmp(arguments[1], "neon")   ? &neon_encoder
                             : !strcmp(arguments[1], "avx2") ? &avx2_encoder
                                                             : &avx512_encoder;
    for (char line[200]; fgets(line, sizeof line, stdin);) {
        MachineInstruction instruction = {.list = {4, 8}};
        for (const char *name = strtok(line, " "); strcmp(name, names[instruction.operation]) != 0;)
            instruction.operation++;
        instruction.result = next_number();
        for (int i = 0; i < 3; i++)
            instruction.operand[i] = next_number();
        instruction.address.base = next_number();
        instruction.address.offset = next_number();
        instruction.immediate = next_number();
        uint8_t code[MAX_ENCODED_BYTES], *end = encoder->encode(code, &instruction);
        if (instruction.operation >= MACHINE_JUMP && instruction.operation <= MACHINE_JUMP_IF_ANY)
            encoder->aim(end, code);
        if (fwrite(code, (size_t)(end - code), 1, stdout) != 1)
            return 1;
    }
    return 0;
}
