uniform sampler2D dayMap;
uniform sampler2D nightMap;
uniform sampler2D cloudMap; // Red is cloud cover, green is open water.
uniform mat3 rotation;

in vec2 uv;

void main() {
  vec3 normal = normalize(viewPosition - center);
  vec3 toEye = normalize(-viewPosition);
  float sunHeight = dot(normal, sun.direction);
  float facing = max(dot(normal, toEye), 0.0);

  vec3 ground = texture2D(dayMap, uv).rgb;
  vec3 lights = texture2D(nightMap, uv).rgb;
  vec2 cover = texture2D(cloudMap, uv).rg;

  // The cloud that shades this spot lies a little towards the sun.
  vec3 east = cross(rotation[1], normal);
  vec2 towardsSun = vec2(dot(sun.direction, east), -2.0 * dot(sun.direction, cross(normal, east)));
  float shadow = texture2D(cloudMap, uv + 0.0016 * towardsSun).r;

  // Phong shading, in sunlight that warms as it sinks. Only water shines.
  vec3 sunlight = mix(vec3(1.0, 0.66, 0.42), vec3(1.0), smoothstep(0.0, 0.35, sunHeight));
  vec3 diffuse = sun.ambient + sun.diffuse * sunlight * max(sunHeight + 0.1, 0.0) * smoothstep(-0.12, 0.2, sunHeight);
  float mirror = max(dot(reflect(-sun.direction, normal), toEye), 0.0);
  vec3 specular = sun.specular * cover.g * (pow(mirror, 260.0) + 0.3 * pow(mirror, 50.0) + 0.05 * pow(mirror, 8.0));
  vec3 color = (ground * ground * diffuse + specular) * (1.0 - 0.65 * shadow);

  color += 3.2 * lights * lights * (1.0 - smoothstep(-0.08, 0.16, sunHeight));
  color = mix(color, diffuse * (1.0 + 0.7 * (cover.r - shadow)), cover.r * (0.35 + 0.6 * cover.r));

  // The longer the path through the air, the more it hides. At the very edge the globe meets the halo's color.
  float haze = 0.022 + 0.978 * pow(1.0 - facing, 3.4);
  gl_FragColor = vec4(develop(mix(color, airColor(sunHeight), haze)), 1.0);
}
