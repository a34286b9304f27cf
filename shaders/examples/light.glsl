// What solid.vert hands on, and how it is lit.

layout(location = 0) in vec3 normal;
layout(location = 1) in vec3 to_eye;
layout(location = 2) in vec4 color;

// 0 where the surface faces the eye, and 1 at its outline.
float rim() {
    return pow(max(1.0 - abs(dot(normalize(normal), normalize(to_eye))), 0.0), 3.0);
}

vec3 lit() {
    const vec3 LAMP = normalize(vec3(-0.4, 0.8, 0.5));
    vec3 facing = normalize(faceforward(normal, -to_eye, normal));
    float diffuse = 0.5 + 0.5 * dot(facing, LAMP);
    float glint = pow(max(dot(facing, normalize(LAMP + normalize(to_eye))), 0.0), 60.0);
    return color.rgb * (0.04 + diffuse * diffuse) + 0.6 * glint + rim() * vec3(0.3, 0.2, 0.25);
}
