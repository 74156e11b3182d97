"""VTK turns an isosurface inside a translucent shell. The argument is the seconds to time."""
import importlib
import sys
import time

vtk = importlib.import_module("vtkmodules.all")  # the type checker need not find it

field = vtk.vtkRTAnalyticSource()
field.SetWholeExtent(-40, 40, -40, 40, -40, 40)
surface = vtk.vtkFlyingEdges3D()
surface.SetInputConnection(field.GetOutputPort())
surface.SetValue(0, 180)
shell = vtk.vtkSphereSource()
shell.SetRadius(45)
shell.SetThetaResolution(64)
shell.SetPhiResolution(64)

renderer = vtk.vtkRenderer()
for source, opacity in (surface, 1), (shell, 0.3):
    mapper = vtk.vtkPolyDataMapper()
    mapper.SetInputConnection(source.GetOutputPort())
    mapper.ScalarVisibilityOff()
    actor = vtk.vtkActor()
    actor.SetMapper(mapper)
    actor.GetProperty().SetOpacity(opacity)
    renderer.AddActor(actor)
window = vtk.vtkRenderWindow()
window.SetSize(1280, 720)
window.AddRenderer(renderer)
window.Render()
window.WaitForCompletion()
print(window.ReportCapabilities().replace("OpenGL renderer string", "GL_RENDERER"))

frames, start = 0, time.monotonic()
while time.monotonic() - start < float(sys.argv[1]):
    renderer.GetActiveCamera().Azimuth(7)
    window.Render()
    frames += 1
window.WaitForCompletion()
print("frames a second:", frames / (time.monotonic() - start))
