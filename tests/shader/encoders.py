"""Checks each encoder against binutils' disassembler: every operation, on random registers and addresses.

Usage: encoders.py ENCODE, where ENCODE is the program of encode.c. Exits with 77 if there is no disassembler.
"""
import random
import re
import shutil
import subprocess
import sys
import tempfile

NONE, MEMORY = -1, -2

# What each operation should disassemble to. d is the result, a, b and c are the operands, m is the memory operand, and
# a suffix names the operand that is left out (-) or in memory (m). * stands for the address of the first instruction.
# The immediate is 2 unless it follows a second colon. A list of places is 8 bytes into the fifth argument.
X86 = {
    'COPY': 'vmovups d,a', 'COPY:m': 'vmovups d,m', 'SQRT': 'vsqrtps d,a', 'FLOAT_TO_INT': 'vcvttps2dq d,a',
    'INT_TO_FLOAT': 'vcvtdq2ps d,a', 'QUAD_LEFT': 'vpermilps d,a,0xa0', 'QUAD_RIGHT': 'vpermilps d,a,0xf5',
    'QUAD_BOTTOM': 'vpermilps d,a,0x44', 'QUAD_TOP:m': 'vpermilps d,m,0xee',
    'ADD': 'vaddps d,a,b', 'ADD:m': 'vaddps d,b,m', 'SUBTRACT:.m': 'vsubps d,a,m', 'MULTIPLY': 'vmulps d,a,b',
    'DIVIDE': 'vdivps d,a,b', 'LOWER': 'vminps d,a,b', 'HIGHER': 'vmaxps d,a,b',
    'INT_ADD': 'vpaddd d,a,b', 'INT_SUBTRACT': 'vpsubd d,a,b', 'INT_MULTIPLY': 'vpmulld d,a,b',
    'INT_MIN': 'vpminsd d,a,b', 'INT_MAX': 'vpmaxsd d,a,b', 'UINT_MIN': 'vpminud d,a,b', 'UINT_MAX': 'vpmaxud d,a,b',
    'LOGICAL_LEFT': 'vpsllvd d,a,b', 'LOGICAL_RIGHT': 'vpsrlvd d,a,b', 'ARITHMETIC_RIGHT': 'vpsravd d,a,b',
    'LOGICAL_LEFT:.-': 'vpslld d,a,0x2', 'LOGICAL_RIGHT:.-': 'vpsrld d,a,0x2', 'ARITHMETIC_RIGHT:.-': 'vpsrad d,a,0x2',
    'MULTIPLY_ADD': 'vmovups d,c;vfmadd231ps d,a,b', 'MULTIPLY_ADD:d': 'vfmadd213ps d,b,c',
    'MULTIPLY_ADD:dm': 'vfmadd132ps d,c,m', 'MULTIPLY_ADD:m.d': 'vfmadd231ps d,b,m',
    'MULTIPLY_SUBTRACT:.dm': 'vfmsub213ps d,a,m', 'SUBTRACT_PRODUCT:..d': 'vfnmadd231ps d,a,b',
    'ZIP_LOW': 'vunpcklps d,a,b', 'ZIP_HIGH:.m': 'vunpckhps d,a,m', 'EVEN_LANES': 'vshufps d,a,b,0x88',
    'ODD_LANES': 'vshufps d,a,b,0xdd', 'DOUBLE_SQRT': 'vsqrtpd d,a', 'DOUBLE_ADD:m': 'vaddpd d,b,m',
    'DOUBLE_SUBTRACT': 'vsubpd d,a,b', 'DOUBLE_MULTIPLY': 'vmulpd d,a,b', 'DOUBLE_DIVIDE': 'vdivpd d,a,b',
    'DOUBLE_FUSED': 'vmovups d,c;vfmadd231pd d,a,b', 'DOUBLE_FUSED:dm': 'vfmadd132pd d,c,m',
    'LOAD:--': 'vmovups d,m', 'STORE:.-': 'vmovups m,a', 'LOAD_WORD:--': 'vbroadcastss d,m',
    'LOAD_WORD:-': 'vmovd eax,{xb};vbroadcastss d,[{base}+rax*4{offset}]', 'STORE_WORD:.-': 'vmovss m,{xa}',
    'POINT': 'mov r10,m', 'JUMP': 'jmp *', 'ENTER': 'endbr64;lea r11,[rip+0xfffffffffffffff3]',
    'RETURN': 'vzeroupper;ret', 'PREFETCH:-': 'vmovd eax,{xb};prefetcht0 [{base}+rax*4{offset}]',
    'ROUND_TO_INT': 'vcvtps2dq d,a', 'TO_HALF': 'vcvtps2ph [rdi],a,0x0;vpmovzxwd d,[rdi]',
    'SHUFFLE_BYTES': 'vpshufb d,a,b', 'SHORTS_MULTIPLY': 'vpmulhrsw d,a,b', 'BYTES_ADD': 'vpaddusb d,a,b',
    'NARROW_WORDS': 'vpackssdw d,a,b', 'NARROW_SHORTS:.m': 'vpackuswb d,a,m',
    'BYTES_SUBTRACT:.m': 'vpsubusb d,a,m', 'BYTES_MIN': 'vpminub d,a,b', 'BYTES_MAX:m': 'vpmaxub d,b,m',
    'ADVANCE': 'add {base},0x2', 'ADVANCE::-2': 'add {base},0xfffffffffffffffe', 'JUMP_IF_ANY:-': 'test r10,r10;jne *',
}
SPAN, AT_SPAN = 'movzx eax,[r8+0x%x];shl eax,0x5;', '[{base}+rax*1{offset}]'
PLACE, AT_QUAD, ABOVE_QUAD = 'mov eax,[r8+0x%x];', '[{base}+rax*4{offset}]', '[{base}+rax*4{above}]'


def placed_quads(count, size):
    load, store = f'vmovq X,{AT_QUAD};vmovhps X,X,{ABOVE_QUAD}', f'vmovlps {AT_QUAD},X;vmovhps {ABOVE_QUAD},X'
    loads, stores = PLACE % 8 + load.replace('X', '{xd}'), PLACE % 8 + store.replace('X', '{xa}')
    for i in range(1, count):
        loads += ';' + PLACE % (8 + 4 * i) + load.replace('X', '{xc}') + f';vinsertf{size} d,d,{{xc}},0x{i}'
        stores += f';vextractf{size} {{xc}},a,0x{i};' + PLACE % (8 + 4 * i) + store.replace('X', '{xc}')
    return {'LOAD_PLACED::128': loads, 'STORE_PLACED::128': stores}


WIDENINGS = {'WIDEN_LOW': 'vpermq d,a,0x8', 'WIDEN_HIGH': 'vpermq d,a,0xd'}
ROUNDINGS = {'FLOOR': '0x9', 'CEIL': '0xa', 'TRUNCATE': '0xb', 'ROUND': '0x8'}
LOGIC = {'AND': 'vpand{} d,a,b', 'AND_NOT': 'vpandn{} d,b,a', 'OR': 'vpor{} d,a,b', 'XOR': 'vpxor{} d,a,b'}
COMPARISONS = {
    'LESS': 'vcmplt_oqps {},a,b', 'LESS_EQUAL': 'vcmple_oqps {},a,b', 'EQUAL': 'vcmpeqps {},a,b',
    'NOT_EQUAL': 'vcmpneqps {},a,b', 'INT_LESS': 'vpcmpgtd {},b,a', 'INT_EQUAL': 'vpcmpeqd {},a,b',
}
DOUBLE_ROUNDINGS = {'DOUBLE_FLOOR': '0x9', 'DOUBLE_TRUNCATE': '0xb', 'DOUBLE_ROUND': '0x8'}
DOUBLE_COMPARISONS = {
    'DOUBLE_LESS': 'vcmplt_oqpd', 'DOUBLE_LESS_EQUAL': 'vcmple_oqpd', 'DOUBLE_NOT_EQUAL': 'vcmpneqpd',
}
FIRST_QUAD = 'mov eax,[rdi+0x0];vmovups {xd},[{base}+rax*4{offset}]'
NEXT_QUAD = ';mov eax,[rdi+0x%d0];vinsertf%s d,d,[{base}+rax*4{offset}],0x%d'
AVX2 = {
    'LOAD_QUADS:-': 'vmovups [rdi],b;' + FIRST_QUAD + NEXT_QUAD % (1, '128', 1),
    **X86, **{name: f'vroundps d,a,{mode}' for name, mode in ROUNDINGS.items()},
    **{name: text.format('') for name, text in LOGIC.items()},
    **{name: text.format('d') for name, text in COMPARISONS.items()},
    **{name: f'vroundpd d,a,{mode}' for name, mode in DOUBLE_ROUNDINGS.items()},
    **{name: f'{text} d,a,b' for name, text in DOUBLE_COMPARISONS.items()},
    **{name: text + ';vcvtph2ps d,{xd}' for name, text in WIDENINGS.items()}, **placed_quads(2, '128'),
    'LOAD_PLACED::0': SPAN % 8 + f'vmovups d,{AT_SPAN}', 'STORE_PLACED::0': SPAN % 8 + f'vmovups {AT_SPAN},a',
    'SELECT': 'vblendvps d,c,b,a', 'SELECT:.m': 'vblendvps d,c,m,a',
    'GATHER:-': 'vpxor d,d,d;vpcmpeqd c,c,c;vpgatherdd d,[{base}+b*4{offset}],c',
    'JUMP_IF_NONE': 'vptest a,a;je *', 'JUMP_IF_ANY': 'vptest a,a;jne *',
}
AVX512 = {
    'LOAD_QUADS:-': 'vmovups [rdi],b;vextracti32x8 [rdi+0x20],b,0x1;' + FIRST_QUAD
    + ''.join(NEXT_QUAD % (i, '32x4', i) for i in (1, 2, 3)),
    **X86, **{name: f'vrndscaleps d,a,{mode}' for name, mode in ROUNDINGS.items()},
    **{name: text.format('d') for name, text in LOGIC.items()},
    **{name: text.format('k1') + ';vpmovm2d d,k1' for name, text in COMPARISONS.items()},
    **{name: f'vrndscalepd d,a,{mode}' for name, mode in DOUBLE_ROUNDINGS.items()},
    **{name: f'{text} k1,a,b;vpmovm2q d,k1' for name, text in DOUBLE_COMPARISONS.items()},
    **{name: text + ';vshuff32x4 d,d,d,0x8;vcvtph2ps d,{yd}' for name, text in WIDENINGS.items()},
    'LOAD_PLACED::0': SPAN % 8 + f'vmovups {{yd}},{AT_SPAN};' + SPAN % 9 + f'vinsertf32x8 d,d,{AT_SPAN},0x1',
    'STORE_PLACED::0': SPAN % 8 + f'vmovups {AT_SPAN},{{ya}};' + SPAN % 9 + f'vextractf32x8 {AT_SPAN},a,0x1',
    **placed_quads(4, '32x4'),
    'SELECT': 'vmovups d,a;vpternlogd d,c,b,0xac', 'SELECT:.d': 'vpternlogd d,a,c,0xe2',
    'SELECT:.md': 'vpternlogd d,a,m,0xb8',
    'GATHER:-': 'vpxord d,d,d;kxnorw k1,k0,k0;vpgatherdd d{{k1}},[{base}+b*4{offset}]',
    'JUMP_IF_NONE': 'vptestmd k1,a,a;kortestw k1,k1;je *', 'JUMP_IF_ANY': 'vptestmd k1,a,a;kortestw k1,k1;jne *',
}
SAVED = ['d8,d9,[sp]', 'd10,d11,[sp,#16]', 'd12,d13,[sp,#32]', 'd14,d15,[sp,#48]']
NEON = {
    **{name: f'{text} d,a' for name, text in {
        'FLOOR': 'frintm', 'CEIL': 'frintp', 'TRUNCATE': 'frintz', 'ROUND': 'frintn', 'SQRT': 'fsqrt',
        'INT_TO_FLOAT': 'scvtf'}.items()},
    **{name: f'{text} d,a,b' for name, text in {
        'ADD': 'fadd', 'SUBTRACT': 'fsub', 'MULTIPLY': 'fmul', 'DIVIDE': 'fdiv', 'EQUAL': 'fcmeq', 'INT_ADD': 'add',
        'INT_SUBTRACT': 'sub', 'INT_MULTIPLY': 'mul', 'INT_MIN': 'smin', 'INT_MAX': 'smax', 'UINT_MIN': 'umin',
        'UINT_MAX': 'umax', 'INT_EQUAL': 'cmeq', 'LOGICAL_LEFT': 'ushl', 'ZIP_LOW': 'zip1', 'ZIP_HIGH': 'zip2',
        'EVEN_LANES': 'uzp1', 'ODD_LANES': 'uzp2'}.items()},
    **{'DOUBLE_' + name: re.sub(r'\b[dab]\b', r'v{\g<0>}.2d', text) for name, text in {
        'FLOOR': 'frintm d,a', 'TRUNCATE': 'frintz d,a', 'ROUND': 'frintn d,a', 'SQRT': 'fsqrt d,a',
        'ADD': 'fadd d,a,b', 'SUBTRACT': 'fsub d,a,b', 'MULTIPLY': 'fmul d,a,b', 'DIVIDE': 'fdiv d,a,b',
        'LESS': 'fcmgt d,b,a', 'LESS_EQUAL': 'fcmge d,b,a', 'NOT_EQUAL': 'fcmeq d,a,b;mvn D,D',
        'FUSED': 'mov D,C;fmla d,a,b'}.items()},
    'COPY': 'mov D,A', 'AND': 'and D,A,B', 'AND_NOT': 'bic D,A,B', 'OR': 'orr D,A,B', 'XOR': 'eor D,A,B',
    'FLOAT_TO_INT': 'movi v30.4s,#0x4f,lsl #24;facgt v30.4s,v30.4s,a;fcvtzs d,a;movi v31.4s,#0x80,lsl #24;'
                    'bif D,v31.16b,v30.16b',
    'QUAD_LEFT': 'trn1 d,a,a', 'QUAD_RIGHT': 'trn2 d,a,a',
    'QUAD_BOTTOM': 'zip1 v{d}.2d,v{a}.2d,v{a}.2d', 'QUAD_TOP': 'zip2 v{d}.2d,v{a}.2d,v{a}.2d',
    'LOWER': 'fcmgt d,b,a;bsl D,A,B', 'HIGHER:d': 'fcmgt v30.4s,d,b;bif D,B,v30.16b',
    'LESS': 'fcmgt d,b,a', 'LESS_EQUAL': 'fcmge d,b,a', 'NOT_EQUAL': 'fcmeq d,a,b;mvn D,D', 'INT_LESS': 'cmgt d,b,a',
    'LOGICAL_RIGHT': 'neg v30.4s,b;ushl d,a,v30.4s', 'ARITHMETIC_RIGHT': 'neg v30.4s,b;sshl d,a,v30.4s',
    'LOGICAL_LEFT:.-': 'shl d,a,#2', 'LOGICAL_RIGHT:.-': 'ushr d,a,#2', 'ARITHMETIC_RIGHT:.-': 'sshr d,a,#2',
    'SELECT': 'mov D,A;bsl D,B,C', 'SELECT:..d': 'bit D,B,A',
    'MULTIPLY_ADD:..d': 'fmla d,a,b', 'MULTIPLY_ADD:d': 'mov v30.16b,C;fmla v30.4s,d,b;mov D,v30.16b',
    'MULTIPLY_SUBTRACT': 'fneg d,c;fmla d,a,b', 'SUBTRACT_PRODUCT': 'mov D,C;fmls d,a,b',
    'LOAD:--': 'ldr q{d},m', 'STORE:.-': 'str q{a},m', 'STORE_WORD:.-': 'str s{a},m', 'POINT:--': 'ldr x6,m',
    'LOAD_QUADS:-': 'mov w17,v{b}.s[0];add x16,{base},w17,uxtw #2;ldr q{d},[x16{offset}]',
    'PREFETCH:-': 'mov w17,v{b}.s[0];add x16,{base},w17,uxtw #2;prfm pldl1keep,[x16{offset}]',
    'LOAD_WORD:-': 'mov w17,v{b}.s[0];add x16,{base},w17,uxtw #2;ldr s{d},[x16{offset}];dup d,v{d}.s[0]',
    'GATHER:-': 'add x16,{base},#{pages:#x},lsl #12;add x16,x16,#{rest:#x};' + ';'.join(
        f'mov w17,v{{b}}.s[{i}];add x17,x16,w17,uxtw #2;'
        + (f'ld1 {{{{v{{d}}.s}}}}[{i}]' if i else 'ldr s{d}') + ',[x17]' for i in range(4)),
    'ROUND_TO_INT': 'fcvtns d,a', 'TO_HALF': 'fcvtn v{d}.4h,a;uxtl d,v{d}.4h', 'WIDEN_LOW': 'fcvtl d,v{a}.4h',
    'WIDEN_HIGH': 'fcvtl2 d,v{a}.8h', 'SHUFFLE_BYTES': 'tbl D,{{v{a}.16b}},B',
    'SHORTS_MULTIPLY': 'sqrdmulh v{d}.8h,v{a}.8h,v{b}.8h', 'BYTES_ADD': 'uqadd D,A,B', 'BYTES_SUBTRACT': 'uqsub D,A,B',
    'NARROW_WORDS': 'sqxtn v{d}.4h,a;sqxtn2 v{d}.8h,b',
    'NARROW_SHORTS:.d': 'sqxtun v30.8b,v{a}.8h;sqxtun2 v30.16b,v{d}.8h;mov D,v30.16b',
    'BYTES_MIN': 'umin D,A,B', 'BYTES_MAX': 'umax D,A,B',
    'LOAD_PLACED::0': 'ldrb w17,[x4,#8];add x16,{base},x17,lsl #5;ldr q{d},[x16{offset}]',
    'STORE_PLACED::0': 'ldrb w17,[x4,#8];add x16,{base},x17,lsl #5;str q{a},[x16{offset}]',
    'LOAD_PLACED::128': 'ldr w17,[x4,#8];add x16,{base},x17,lsl #2;ldr d{d},[x16{offset}];ldr d30,[x16{above}];'
                        'zip1 v{d}.2d,v{d}.2d,v30.2d',
    'STORE_PLACED::128': 'ldr w17,[x4,#8];add x16,{base},x17,lsl #2;zip2 v30.2d,v{a}.2d,v{a}.2d;'
                         'str d{a},[x16{offset}];str d30,[x16{above}]',
    'ADVANCE': 'add {base},{base},#0x2', 'ADVANCE::-2': 'sub {base},{base},#0x2', 'JUMP_IF_ANY:-': 'cbnz w6,*',
    'JUMP': 'b *', 'JUMP_IF_NONE': 'umaxv s30,a;mov w17,v30.s[0];cbz w17,*',
    'JUMP_IF_ANY': 'umaxv s30,a;mov w17,v30.s[0];cbnz w17,*',
    'ENTER': 'bti c;adr x7,*;sub sp,sp,#0x40;' + ';'.join('stp ' + pair for pair in SAVED),
    'RETURN': ';'.join('ldp ' + pair for pair in SAVED) + ';add sp,sp,#0x40;ret',
}
X86_TOOL = ['x86_64-linux-gnu-objdump', '-mi386:x86-64', '-Mintel']
TARGETS = {'avx2': (AVX2, 16, X86_TOOL), 'avx512': (AVX512, 32, X86_TOOL),
           'neon': (NEON, 30, ['aarch64-linux-gnu-objdump', '-maarch64'])}


def make_case(target, key, template, rng):
    """Returns a line for the encoder, and the instructions that it should give."""
    name, pattern, immediate = (key + '::').split(':')[:3]
    number = dict(zip('dabc', rng.sample(range(TARGETS[target][1]), 4)))
    operands = [{'-': NONE, 'm': MEMORY, 'd': number['d']}.get(mark, number[letter])
                for letter, mark in zip('abc', pattern.ljust(3, '.'))]
    base = rng.randrange(8)
    if target == 'neon':
        offset = rng.randrange(1, 1 << 18 if name == 'GATHER' else 1000) * 16
        fields = {'base': f'x{base}', 'offset': f',#{offset}', 'pages': offset >> 12, 'rest': offset % 4096, **number}
        fields['above'] = f',#{offset + 128}'
        names = {letter: f'v{n}.4s' for letter, n in number.items()}
        names.update({letter.upper(): f'v{n}.16b' for letter, n in number.items()})
    else:
        offset = rng.choice([0, 4, 64, 124, 128, 508, 512, 8128, 8192, 1 << 22])
        fields = {'base': ['rdi', 'rsi', 'rdx', 'rcx', 'r8', 'r9', 'r10', 'r11'][base],
                  'offset': f'+{offset:#x}' if offset else '', **{'x' + k: f'xmm{n}' for k, n in number.items()}}
        fields.update({'y' + k: f'ymm{n}' for k, n in number.items()}, above=f'+{offset + 128:#x}')
        names = {letter: f'{"y" if target == "avx2" else "z"}mm{n}' for letter, n in number.items()}
    names['m'] = '[{base}{offset}]'.format(**fields)
    text = re.sub(r'(?<!bti )(?<=[ ,+])[a-dmA-D](?=[,;*{]|$)', lambda found: names[found[0]], template.format(**fields))
    line = ' '.join(map(str, [name, number['d'], *operands, base, offset, immediate or 2]))
    return line, text.split(';')


def disassemble(tool, code):
    """Yields the address and the text of each instruction."""
    with tempfile.NamedTemporaryFile() as file:
        file.write(code)
        file.flush()
        listing = subprocess.check_output([*tool, '-D', '-bbinary', '--no-show-raw-insn', file.name], text=True)
    for address, text in re.findall(r'^ *([0-9a-f]+):\t(.*)$', listing, re.MULTILINE):
        text = re.sub(r'\w+ PTR |{evex} |^rex |\s+(# 0x|//).*', '', text)
        yield int(address, 16), ' '.join(text.split()).replace(', ', ',')


def check(encode, target):
    table, _, tool = TARGETS[target]
    missing = set(subprocess.check_output([encode], text=True).split()) - {key.split(':')[0] for key in table}
    assert not missing, f'{target}: no case for {missing}'
    rng = random.Random(1)
    cases = [make_case(target, key, template, rng) for key, template in table.items() for _ in range(30)]
    code = subprocess.check_output([encode, target], input=''.join(line + '\n' for line, _ in cases).encode())
    found = list(disassemble(tool, code))
    assert len(found) >= len(cases)
    for line, expected in cases:
        start, got = found[0][0], [text for _, text in found[:len(expected)]]
        expected = [re.sub(r'\*$', hex(start), text) for text in expected]
        assert got == expected, f'{target}: {line} gives {got}, not {expected}'
        del found[:len(expected)]
    assert not found


def main():
    targets = [target for target, (_, _, tool) in TARGETS.items() if shutil.which(tool[0])]
    for target in targets:
        check(sys.argv[1], target)
    print('checked:', *targets)
    return 0 if targets else 77


if __name__ == '__main__':
    sys.exit(main())
