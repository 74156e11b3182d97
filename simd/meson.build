cc.has_header('simde/x86/avx2.h', required: true)

# Each kernel set is the same source, compiled with these arguments.
kernel_sets = {'portable': ['-DSIMD_SET=portable']}
if host_machine.cpu_family() == 'x86_64'
  # gcc would copy and clear small structs with "rep", which takes dozens of cycles to start.
  no_rep = cc.get_supported_arguments('-mmemcpy-strategy=vector_loop:1024:noalign,libcall:-1:noalign',
    '-mmemset-strategy=vector_loop:1024:noalign,libcall:-1:noalign')
  # cpu.c checks for each of these.
  kernel_sets += {'avx2': ['-DSIMD_SET=avx2', '-DSIMD_AVX2', '-mavx2', '-mbmi', '-mbmi2', '-mf16c', '-mfma', '-mlzcnt', '-mpopcnt', no_rep]}
  avx512_arguments = ['-USIMD_SET', '-DSIMD_SET=avx512', '-DSIMD_AVX512', '-mavx512f', '-mavx512dq', '-mavx512bw']
elif host_machine.cpu_family() == 'aarch64'
  kernel_sets += {'neon': ['-DSIMD_SET=neon', '-DSIMD_NEON']}
endif
if not get_option('portable') and kernel_sets.keys().length() > 1
  native_set = host_machine.cpu_family() == 'x86_64' ? 'avx2' : 'neon'
  kernel_sets = {native_set: kernel_sets[native_set]}
  add_project_arguments('-DSIMD_NATIVE_ONLY', language: 'c')
endif
# Checks of every pointer would make inlined kernels four times as slow to compile. AddressSanitizer still checks accesses.
if get_option('b_sanitize').contains('undefined')
  foreach name, arguments : kernel_sets
    kernel_sets += {name: arguments + ['-fno-sanitize=alignment,null,object-size,pointer-overflow']}
  endforeach
endif

simd_sources = files('bits.c', 'cpu.c', 'maths_scalar.c')
