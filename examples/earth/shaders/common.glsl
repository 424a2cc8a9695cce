#version 130
// The start of both the globe's and the halo's fragment shader.
struct Light {
  vec3 direction;
  vec3 ambient;
  vec3 diffuse;
  vec3 specular;
};

uniform Light sun;
uniform vec3 center;

in vec3 viewPosition;

// Sunlit air is blue, reddens along the terminator, and keeps a faint glow at night.
vec3 airColor(float sunHeight) {
  vec3 day = vec3(0.26, 0.56, 1.25) * smoothstep(-0.16, 0.55, sunHeight);
  float dusk = 1.0 - smoothstep(0.0, 0.2, abs(sunHeight - 0.02));
  return day + vec3(0.1, 0.035, 0.012) * dusk + vec3(0.005, 0.016, 0.056);
}

// Rolls off the highlights and encodes for display.
vec3 develop(vec3 light) {
  return sqrt(1.0 - exp(-1.35 * light));
}
