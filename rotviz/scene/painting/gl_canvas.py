"""The OpenGL viewport."""

from collections.abc import Callable

from OpenGL import GL
from pyqtgraph.opengl import GLViewWidget
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage, QPainter
from PySide6.QtOpenGL import QOpenGLFramebufferObject, QOpenGLFramebufferObjectFormat, QOpenGLPaintDevice

from rotviz.scene.data import Scene, rgba
from rotviz.scene.painting.annotations import make_stamps, paint_annotations
from rotviz.scene.painting.gl_item import SceneItem
from rotviz.scene.projection import Projection

_SAMPLES = 8
_SOFTWARE_RENDERERS = (b"llvmpipe", b"softpipe", b"swiftshader", b"software", b"basic render")


class GLCanvas(GLViewWidget):  # type: ignore[misc]
    """Multisamples in a buffer of its own, so that a software renderer can skip that while things move."""

    def __init__(self, subject: Callable[[], tuple[Scene, Projection]]) -> None:
        super().__init__()
        self.moving = False
        self.drafts_while_moving = False
        self._subject = subject
        self._item = SceneItem()
        self._smooth_buffer: QOpenGLFramebufferObject | None = None
        self._drawn_ahead: tuple[Scene, Projection, bool] | None = None
        self.setUpdateBehavior(GLViewWidget.UpdateBehavior.PartialUpdate)  # keeps what was drawn ahead
        self.addItem(self._item)

    def initializeGL(self) -> None:
        super().initializeGL()
        self._item.forget_context()
        self._smooth_buffer = self._drawn_ahead = None
        renderer = (GL.glGetString(GL.GL_RENDERER) or b"").lower()
        self.drafts_while_moving = any(name in renderer for name in _SOFTWARE_RENDERERS)
        # The first frames come sooner as drafts, while the window is still finding its size.
        self.moving = self.drafts_while_moving

    def resizeGL(self, _width: int, _height: int) -> None:
        self._drawn_ahead = None

    def draw_ahead(self) -> None:
        """Set the driver to work on the next frame now, so that the caller can do other things meanwhile."""
        if self.isValid() and self.isVisible():
            self.makeCurrent()
            size = self.size() * self.devicePixelRatioF()
            GL.glViewport(0, 0, size.width(), size.height())
            self._drawn_ahead = None
            self.paintGL()
            self._drawn_ahead = (*self._subject(), self.moving)

    def paintGL(self) -> None:
        scene, projection = self._subject()
        drawn, self._drawn_ahead = self._drawn_ahead, None
        if drawn == (scene, projection, self.moving):
            return
        if self.moving and self.drafts_while_moving:
            self._draw(scene, projection)
        else:
            size = self.size() * self.devicePixelRatioF()
            if self._smooth_buffer is None or self._smooth_buffer.size() != size:
                self._smooth_buffer = _make_framebuffer(size)
            self._smooth_buffer.bind()
            self._draw(scene, projection)
            # No target means the widget's own buffer.
            QOpenGLFramebufferObject.blitFramebuffer(None, self._smooth_buffer)  # type: ignore[call-overload]
            self._smooth_buffer.release()
        # Sets the driver to work now, while the labels and the panels are still being painted.
        GL.glFlush()
        stamps = make_stamps(scene, projection, self.devicePixelRatioF())
        # Not QPainter(self), which Qt redirects elsewhere while the window is being grabbed.
        surface = QOpenGLPaintDevice(self.size() * self.devicePixelRatioF())
        surface.setDevicePixelRatio(self.devicePixelRatioF())
        with QPainter(surface) as painter:
            for place, stamp in stamps:
                painter.drawImage(place, stamp)
        GL.glFlush()

    def picture(self, scene: Scene, projection: Projection, *, transparent: bool) -> QImage | None:
        """Return the scene at the projection's size, or None where that is more than the driver can hold."""
        size = QSize(round(projection.width), round(projection.height))
        if not self.isValid():
            return None
        self.makeCurrent()
        try:
            if max(size.width(), size.height()) > GL.glGetIntegerv(GL.GL_MAX_RENDERBUFFER_SIZE):
                return None
            buffer = _make_framebuffer(size)
            if not buffer.bind():
                return None
            GL.glViewport(0, 0, size.width(), size.height())
            self._draw(scene, projection, transparent)
            image = buffer.toImage()
            buffer.release()
            del buffer  # while its context is current
        finally:
            self.doneCurrent()
        with QPainter(image) as painter:
            paint_annotations(painter, scene, projection)
        return image

    def _draw(self, scene: Scene, projection: Projection, transparent: bool = False) -> None:
        self.opts["bgcolor"] = (0, 0, 0, 0) if transparent else rgba(scene.palette.stage)
        self._item.subject = scene, projection
        # QPainter leaves these off.
        GL.glDepthMask(True)
        if not self.context().isOpenGLES():
            GL.glEnable(GL.GL_MULTISAMPLE)
        super().paintGL()


def _make_framebuffer(size: QSize) -> QOpenGLFramebufferObject:
    layout = QOpenGLFramebufferObjectFormat()
    layout.setAttachment(QOpenGLFramebufferObject.Attachment.CombinedDepthStencil)
    layout.setSamples(_SAMPLES)
    return QOpenGLFramebufferObject(size, layout)
