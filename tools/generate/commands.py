"""What the registry does not say about a command: how it is guarded, and how display lists keep it."""

import re
from dataclasses import dataclass

from registry import Parameter

# The parts of a primitive: they look after themselves, and cost nothing more.
UNGUARDED = (r"Begin|End|Rect|(Vertex|Attribute|MultiTexCoord|VertexAttrib)(Packed)?|Material|ArrayElement|CallLists?"
             r"|PrimitiveRestart|VertexAttribLong")
ALLOWED_IN_PRIMITIVE = r"EvalCoord\d|EvalPoint\d"
# These touch no object that contexts may share.
PRIVATE = (r"\w+Matrix|MatrixMode|LoadIdentity|Rotate|Scale|Translate|Ortho|Frustum|Light|LightModel|ShadeModel|Fog"
           r"|(Enable|Disable|IsEnabled)(Indexed)?|Polygon(Mode|Offset)|Line(Width|Stipple)|PointSize"
           r"|Blend\w+|Stencil\w+|(Depth|Alpha)Func|(Depth|Color|Sample)Mask(Indexed)?|CullFace|FrontFace"
           r"|Scissor\w*|ProvokingVertex|Clear(Accum|Color\w*|Depth|Index|Stencil)|PixelStore|GetError|Finish|Flush"
           r"|TextureBarrier|GetString(Indexed)?|(Begin|End)(Query(Indexed)?|ConditionalRender)|GetQuery\w*"
           r"|QueryCounter")
# These run at once, even while a list is being compiled.
NEVER_LISTED = (r"(Get|Is|Gen(?!erate)|Delete|Create)\w*|\w+Pointer|\w+Client(State|Attrib)|ClientActiveTexture"
                r"|\w+VertexAttribArray|InterleavedArrays|(Lock|Unlock)ArraysEXT|BindVertexArray|(New|End)List"
                r"|(Feedback|Select)Buffer|RenderMode|PixelStore|Readn?Pixels|AreTexturesResident|Flush|Finish"
                r"|(Bind|Map|Unmap)Buffer"
                r"|Buffer(Sub)?Data|(Attach|Detach|Compile)Shader|ShaderSource|BindAttribLocation"
                r"|(Link|Validate)Program|Bind(Frame|Render)buffer\w*|(Check)?Framebuffer\w+|Renderbuffer\w+"
                r"|GenerateMipmap|DebugMessage\w+|\w+DebugGroup|Object\w*Label|\w+Packed|\w+Sync"
                r"|BindBuffer(Base|Range|Offset)|\w+BufferRange|CopyBufferSubData|TexBuffer|TexStorage\dD"
                r"|\w+Multisample"
                r"|Invalidate\w+|EGLImage\w+|PrimitiveRestartIndex|VertexAttribDivisor|TransformFeedbackVaryings"
                r"|BindFragDataLocation\w*|ProgramParameteri|(Program|Shader)Binary|ReleaseShaderCompiler"
                # A named form goes with its bound form.
                r"|\w*Named(Buffer|Renderbuffer)\w*|(Check)?NamedFramebuffer(?!Draw|Read)\w+|\w*VertexArray\w+"
                r"|Tex(ture)?Buffer\w*|TextureStorage\dD|TextureView|GenerateTextureMipmap|TransformFeedbackBuffer\w+"
                r"|BufferStorage|ClearBuffer(Sub)?Data|ClearTex\w+|CopyImageSubData|MemoryBarrier\w*"
                r"|Bind(Buffers\w+|Textures|Samplers|ImageTextures|VertexBuffers?)|VertexAttrib(\w?Format|Binding)"
                r"|VertexBindingDivisor|(Bind|Validate)ProgramPipeline|ActiveShaderProgram|ShaderStorageBlockBinding")
# These, and whatever takes memory of no fixed size, are compiled by a save_ function in gl/list/.
SAVED_BY_HAND = (r"Begin|End|Rect|Vertex|Attribute|MultiTexCoord|VertexAttrib|Material|ArrayElement|PrimitiveRestart"
                 r"|VertexAttribLong|DrawArrays")
# These are errors while a list is being compiled.
REFUSED_IN_LISTS = r"Draw(Arrays|Elements)Instanced\w*|\w+Indirect"
INTEGER_TYPES = ("GLenum", "GLboolean", "GLint", "GLuint", "GLsizei", "GLushort")
FIXED_ARRAYS = {"m": 16, "equation": 4, "params": 1}


@dataclass(frozen=True)
class Command:
    """The implementation of a family of public functions."""

    title: str
    result: str
    parameters: tuple[Parameter, ...]

    @property
    def name(self) -> str:
        return re.sub(r"(?<=[a-z])(?=[A-Z]|\dD)|(?<=[A-Z])(?=[A-Z][a-z])", "_", self.title).lower()

    def _is(self, pattern: str) -> bool:
        return re.fullmatch(pattern, self.title) is not None

    @property
    def guard(self) -> str | None:
        if self._is(UNGUARDED):
            return None
        if self._is(ALLOWED_IN_PRIMITIVE):
            return "GUARD_FLOATS"
        if not self._is(PRIVATE):
            return "GUARD_SHARED"
        flushes = self._is("Finish|Flush|TextureBarrier")
        computes = flushes or any(p.type not in INTEGER_TYPES for p in self.parameters)
        return "GUARD_OUTSIDE | GUARD_FLOATS" if computes else "GUARD_OUTSIDE"

    @property
    def is_listed(self) -> bool:
        return not self._is(NEVER_LISTED) and not self.is_refused_in_lists

    @property
    def is_refused_in_lists(self) -> bool:
        return self._is(REFUSED_IN_LISTS) and not self._is(NEVER_LISTED)

    @property
    def is_saved_by_hand(self) -> bool:
        has_memory = any(p.is_pointer and p.name not in FIXED_ARRAYS for p in self.parameters)
        return self.is_listed and (has_memory or self._is(SAVED_BY_HAND))

    def prototype(self, name: str) -> str:
        return f"{Parameter(self.result, name)}({', '.join(['GlContext *gl', *map(str, self.parameters)])})"

    def call(self, name: str) -> str:
        return f"{name}({', '.join(['gl', *(p.name for p in self.parameters)])})"
