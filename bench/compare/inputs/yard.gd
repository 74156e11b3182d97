# Godot circles a yard of balls and boxes, under a sun with shadows. The last argument is the seconds to time.
extends SceneTree

const WARM_UP = 5
var pivot = Spatial.new()
var frame = 0
var start = 0

func add(mesh, place, hue):
	var thing = MeshInstance.new()
	thing.mesh = mesh
	thing.translation = place
	thing.material_override = SpatialMaterial.new()
	thing.material_override.albedo_color = Color.from_hsv(hue, 0.5, 0.9)
	thing.material_override.roughness = 0.4
	root.add_child(thing)

func _initialize():
	OS.vsync_enabled = false
	var ground = PlaneMesh.new()
	ground.size = Vector2(60, 60)
	add(ground, Vector3(0, -1, 0), 0.3)
	for i in 25:
		add(CubeMesh.new() if i % 2 else SphereMesh.new(), Vector3(i % 5 - 2, 0, i / 5 - 2) * 3.5, i / 25.0)
	var sun = DirectionalLight.new()
	sun.rotation_degrees = Vector3(-50, 30, 0)
	sun.shadow_enabled = true
	root.add_child(sun)
	var camera = Camera.new()
	camera.translation = Vector3(0, 7, 11)
	camera.rotation_degrees.x = -38
	pivot.add_child(camera)
	root.add_child(pivot)

func _idle(_delta):
	pivot.rotate_y(0.1)
	frame += 1
	if frame == WARM_UP:
		start = OS.get_ticks_usec()
	var seconds = (OS.get_ticks_usec() - start) / 1e6
	if frame > WARM_UP and seconds > float(Array(OS.get_cmdline_args()).back()):
		printerr("frames a second: ", (frame - WARM_UP) / seconds)
		quit()
