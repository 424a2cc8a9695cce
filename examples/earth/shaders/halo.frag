uniform float radius;

void main() {
  // Where the line of sight passes closest to the globe.
  vec3 ray = normalize(viewPosition);
  vec3 closest = ray * dot(center, ray) - center;
  float altitude = max(length(closest) - 1.0, 0.0) / (radius - 1.0);

  float density = 0.9 * exp(-22.0 * altitude) + 0.1 * exp(-6.0 * altitude);
  float fade = 1.0 - smoothstep(0.3, 0.97, altitude);
  vec3 air = airColor(dot(normalize(closest), sun.direction));
  air *= mix(vec3(0.35, 0.55, 1.0), vec3(1.0), density);
  gl_FragColor = vec4(develop(air * density) * fade, fade);
}
