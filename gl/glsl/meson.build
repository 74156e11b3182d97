gl_sources += files(
  'buffer_layout.c', 'dialect.c', 'glsl.c', 'job.c', 'names.c', 'types.c',
  'preprocess/condition.c', 'preprocess/dialect.c', 'preprocess/directives.c', 'preprocess/expand.c',
  'preprocess/lexer.c', 'preprocess/macros.c', 'preprocess/number.c',
  'parse/access.c', 'parse/blocks.c', 'parse/built_in_calls.c', 'parse/built_in_names.c', 'parse/calls.c',
  'parse/constructors.c', 'parse/declarations.c', 'parse/expressions.c', 'parse/functions.c', 'parse/keywords.c',
  'parse/layout.c', 'parse/nodes.c', 'parse/operators.c', 'parse/parser.c', 'parse/precision.c', 'parse/qualifiers.c',
  'parse/redeclarations.c', 'parse/scope.c', 'parse/statements.c', 'parse/switch.c', 'parse/type_syntax.c',
  'link/blocks.c', 'link/call_graph.c', 'link/feedback.c', 'link/globals.c', 'link/locations.c', 'link/stages.c',
  'link/uniforms.c', 'link/varyings.c',
  'lower/bit_functions.c', 'lower/doubles.c', 'lower/images.c', 'lower/memory.c',
  'lower/built_ins.c', 'lower/control.c', 'lower/emit.c', 'lower/formulas.c', 'lower/interface.c', 'lower/lookups.c',
  'lower/packing.c', 'lower/places.c', 'lower/selection.c', 'lower/stage.c', 'lower/values.c', 'lower/vectors.c',
)
