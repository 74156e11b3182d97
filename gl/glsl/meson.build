gl_sources += files(
  'glsl.c', 'job.c', 'names.c', 'types.c',
  'preprocess/condition.c', 'preprocess/directives.c', 'preprocess/expand.c', 'preprocess/lexer.c',
  'preprocess/macros.c', 'preprocess/number.c',
  'parse/access.c', 'parse/built_in_names.c', 'parse/calls.c', 'parse/constructors.c', 'parse/declarations.c',
  'parse/expressions.c', 'parse/functions.c', 'parse/nodes.c', 'parse/operators.c', 'parse/parser.c', 'parse/scope.c',
  'parse/statements.c', 'parse/type_syntax.c',
  'link/call_graph.c', 'link/globals.c', 'link/interface.c', 'link/uniforms.c',
  'lower/built_ins.c', 'lower/control.c', 'lower/emit.c', 'lower/formulas.c', 'lower/places.c', 'lower/stage.c',
  'lower/values.c',
)
