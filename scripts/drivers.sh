#!/usr/bin/env bash
# Runs doctor and the screenshot suite, seeded faults included, on each stand-in for another driver.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
go test -c -o "$scratch/" ./screenshots ./gpu ./cmd/tesslab
cc -Wall -Wextra -Werror -shared -fPIC -o "$scratch/apple.so" scripts/apple_driver.c -ldl

# on NAME PATTERN SETTING...: doctor must print the pattern, to show that the settings took effect.
on() {
	local name=$1 pattern=$2 report
	shift 2
	echo "on $name"
	set -- env -u DISPLAY XDG_RUNTIME_DIR="$scratch" LIBGL_ALWAYS_SOFTWARE=1 "$@"
	if ! report=$("$@" bin/tesslab doctor) || ! grep -q "$pattern" <<<"$report"; then
		printf '%s\ndoctor failed, or did not say "%s"\n' "$report" "$pattern" >&2
		exit 1
	fi
	"$@" bin/tesslab test | grep -v "^passed"
	(cd screenshots && "$@" "$scratch/screenshots.test" -test.run SeededFaults)
}

# What became part of GL after 4.1, and so is not on macOS.
later=(
	base_instance conservative_depth map_buffer_alignment shader_atomic_counters shader_image_load_store
	shading_language_420pack shading_language_packing texture_storage transform_feedback_instanced arrays_of_arrays
	clear_buffer_object compute_shader copy_image explicit_uniform_location fragment_layer_viewport
	framebuffer_no_attachments multi_draw_indirect shader_image_size shader_storage_buffer_object stencil_texturing
	texture_buffer_range texture_query_levels texture_view buffer_storage clear_texture enhanced_layouts
	query_buffer_object clip_control cull_distance derivative_control direct_state_access texture_barrier gl_spirv
	pipeline_statistics_query shader_draw_parameters texture_filter_anisotropic transform_feedback_overflow_query
)
bare=(MESA_GL_VERSION_OVERRIDE=4.1FC MESA_GLSL_VERSION_OVERRIDE=410 MESA_EXTENSION_OVERRIDE="${later[*]/#/-GL_ARB_}")

on llvmpipe '^llvmpipe'
on zink '^zink' GALLIUM_DRIVER=zink
on 'a bare 4.1' 'OpenGL 4.1' "${bare[@]}"
on 'the unbatched path' 'paths: unbatched' TESSLAB_QUIRKS=unbatched
on 'a mirrored sample pattern' 'paths: mirrored' TESSLAB_QUIRKS=mirrored
on 'a driver that counts by feedback' 'only under transform feedback' TESSLAB_QUIRKS=feedback

apple=(LD_PRELOAD="$scratch/apple.so" "${bare[@]}")
on "Apple's driver" 'wireframes use transform feedback' "${apple[@]}"
(cd gpu && env "${apple[@]}" "$scratch/gpu.test" -test.run 'StandIn|Layer')
(cd cmd/tesslab && env "${apple[@]}" "$scratch/tesslab.test" -test.run 'TestWindowObeysMouseAndKeys')
on 'a driver like it that only probes can find out' 'timed by the wall clock' "${apple[@]}" APPLE_DRIVER=unknown
