"""Choosing how the 3D view is drawn."""

import os
from typing import TYPE_CHECKING, TypeAlias

from PySide6.QtGui import QGuiApplication, QOffscreenSurface, QOpenGLContext

from wamik_gui.control.runner import Runner
from wamik_gui.view.software import SoftwareCanvas

if TYPE_CHECKING:
    from wamik_gui.view.opengl import OpenGLCanvas

Canvas: TypeAlias = "OpenGLCanvas | SoftwareCanvas"

_GL_RENDERER = 0x1F01
_WITHOUT_A_CARD = ("llvmpipe", "softpipe", "swiftshader", "software")


def make_canvas(stage: Runner, opengl: bool) -> Canvas:
    """An OpenGL canvas if that is wanted and works here, and otherwise a software one."""
    if opengl and (renderer := _renderer()):
        os.environ.setdefault("PYOPENGL_ERROR_CHECKING", "0")  # it doubles the cost of each call
        try:
            from wamik_gui.view.opengl import OpenGLCanvas
        except (ImportError, AttributeError, OSError):  # PyOpenGL found no library to bind to
            return SoftwareCanvas(stage)
        return OpenGLCanvas(smooth=not any(name in renderer.lower() for name in _WITHOUT_A_CARD))
    return SoftwareCanvas(stage)


def _renderer() -> str | None:
    """The name of what would draw OpenGL 2.1, if anything would."""
    if QGuiApplication.platformName() in ("offscreen", "minimal", "vnc", "linuxfb"):
        return None
    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    if not (context.create() and context.makeCurrent(surface)):
        return None
    name = str(context.functions().glGetString(_GL_RENDERER))
    context.doneCurrent()
    version = context.format().majorVersion(), context.format().minorVersion()
    return name if version >= (2, 1) or context.isOpenGLES() else None
