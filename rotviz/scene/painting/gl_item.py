"""Draws a scene's parts with OpenGL, as one item of pyqtgraph's view."""

from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary, finalize

import numpy as np
from OpenGL import GL
from pyqtgraph.opengl.GLGraphicsItem import GLGraphicsItem
from PySide6.QtGui import QMatrix4x4, QOpenGLContext, QOpenGLFunctions, QSurfaceFormat
from PySide6.QtOpenGL import QOpenGLShader, QOpenGLShaderProgram
from shiboken6 import VoidPtr

from rotviz.assets import resource
from rotviz.scene.data import Mesh, Part, Scene
from rotviz.scene.painting.lighting import glsl_constants
from rotviz.scene.projection import Projection

# The shaders are written once, in the old dialect; these make them fit each kind of context.
_DIALECTS = {
    "legacy": ("#version 120\n", "#version 120\n#define fragment gl_FragColor\n"),
    "embedded": ("", "precision mediump float;\n#define fragment gl_FragColor\n"),
    "core": (
        "#version 150\n#define attribute in\n#define varying out\n",
        "#version 150\n#define varying in\nout vec4 fragment;\n",
    ),
}
_NORMAL_OFFSET, _STRIDE = 12, 24
_FROM_THE_START: Any = VoidPtr(0)


@dataclass(frozen=True)
class _Buffers:
    vertices: int
    indices: int


class SceneItem(GLGraphicsItem):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.subject: tuple[Scene, Projection] | None = None
        self.forget_context()

    def forget_context(self) -> None:
        """Drop the uploaded meshes, which die with their context, as on a move to another screen."""
        self._program: QOpenGLShaderProgram | None = None
        self._uploaded: WeakKeyDictionary[Mesh, _Buffers] = WeakKeyDictionary()
        self._orphans: list[int] = []

    def paint(self) -> None:
        if self.subject is None:
            return
        scene, projection = self.subject
        # Qt's bindings, whose calls cost a tenth of PyOpenGL's.
        gl = QOpenGLContext.currentContext().functions()
        program = self._program = self._program or _link()
        program.bind()
        program.setUniformValue(
            program.uniformLocation("frustum"), QMatrix4x4(projection.frustum.ravel().tolist())
        )
        if self._orphans:
            GL.glDeleteBuffers(len(self._orphans), self._orphans)
            self._orphans.clear()
        gl.glEnable(GL.GL_DEPTH_TEST)
        gl.glDepthFunc(GL.GL_LEQUAL)
        gl.glDisable(GL.GL_SCISSOR_TEST)
        gl.glBlendFuncSeparate(
            GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA
        )
        for location in (0, 1):
            program.enableAttributeArray(location)

        self._draw(
            gl,
            sorted(scene.parts, key=lambda part: 0 if part.backdrop else 1 + part.is_translucent),
            projection,
            program,
        )

        # Leave things as QPainter expects to find them.
        _set_mode(gl, False, False, False, False)
        gl.glDisable(GL.GL_DEPTH_TEST)
        for location in (0, 1):
            program.disableAttributeArray(location)
        gl.glBindBuffer(GL.GL_ARRAY_BUFFER, 0)
        gl.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, 0)
        program.release()

    def _draw(
        self, gl: QOpenGLFunctions, parts: list[Part], projection: Projection, program: QOpenGLShaderProgram
    ) -> None:
        at_model_view, at_colour, at_lit = map(program.uniformLocation, ("model_view", "colour", "lit"))
        model_views = projection.view @ np.array([part.transform for part in parts])
        mirrored = (np.linalg.det(model_views) < 0).tolist()
        mode = bound = None
        for part, model_view, flipped in zip(
            parts, model_views.reshape(-1, 16).tolist(), mirrored, strict=True
        ):
            mesh = part.mesh
            if mode != (mode := (part.backdrop, part.is_translucent, mesh.solid, flipped)):
                _set_mode(gl, *mode)
            if bound is not (bound := mesh):
                buffers = self._uploaded.get(mesh) or self._upload(mesh)
                gl.glBindBuffer(GL.GL_ARRAY_BUFFER, buffers.vertices)
                gl.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, buffers.indices)
                program.setAttributeBuffer(0, GL.GL_FLOAT, 0, 3, _STRIDE)
                program.setAttributeBuffer(1, GL.GL_FLOAT, _NORMAL_OFFSET, 3, _STRIDE)
            program.setUniformValue(at_model_view, QMatrix4x4(model_view))
            gl.glUniform4f(at_colour, *part.colour)
            gl.glUniform1f(at_lit, part.lit)
            primitive, corners = (GL.GL_LINES, 2) if mesh.is_lines else (GL.GL_TRIANGLES, 6)
            gl.glDrawElements(primitive, part.face_count * corners, GL.GL_UNSIGNED_INT, _FROM_THE_START)

    def _upload(self, mesh: Mesh) -> _Buffers:
        buffers = self._uploaded[mesh] = _Buffers(*map(int, GL.glGenBuffers(2)))
        finalize(mesh, self._orphans.extend, (buffers.vertices, buffers.indices))
        indices = mesh.faces if mesh.is_lines else mesh.faces[:, [0, 1, 2, 0, 2, 3]]
        for target, name, data in (
            (
                GL.GL_ARRAY_BUFFER,
                buffers.vertices,
                np.hstack([mesh.vertices, mesh.normals], dtype=np.float32),
            ),
            (GL.GL_ELEMENT_ARRAY_BUFFER, buffers.indices, indices.astype(np.uint32)),
        ):
            GL.glBindBuffer(target, name)
            GL.glBufferData(target, data.nbytes, np.ascontiguousarray(data), GL.GL_STATIC_DRAW)
        return buffers


def _set_mode(gl: QOpenGLFunctions, backdrop: bool, translucent: bool, solid: bool, mirrored: bool) -> None:
    gl.glDepthMask(not (backdrop or translucent))
    (gl.glEnable if translucent else gl.glDisable)(GL.GL_BLEND)
    (gl.glEnable if solid else gl.glDisable)(GL.GL_CULL_FACE)
    gl.glFrontFace(GL.GL_CW if mirrored else GL.GL_CCW)


def _link() -> QOpenGLShaderProgram:
    context = QOpenGLContext.currentContext()
    is_core = context.format().profile() == QSurfaceFormat.OpenGLContextProfile.CoreProfile
    vertex, fragment = _DIALECTS["embedded" if context.isOpenGLES() else "core" if is_core else "legacy"]
    program = QOpenGLShaderProgram()
    for kind, preamble, name in (
        (QOpenGLShader.ShaderTypeBit.Vertex, vertex, "part.vert"),
        (QOpenGLShader.ShaderTypeBit.Fragment, fragment + glsl_constants(), "part.frag"),
    ):
        program.addShaderFromSourceCode(
            kind, preamble + resource(f"shaders/{name}").read_text(encoding="utf-8")
        )
    program.bindAttributeLocation("position", 0)
    program.bindAttributeLocation("normal", 1)
    if not program.link():
        raise RuntimeError(f"The shaders did not build: {program.log()}")
    return program
