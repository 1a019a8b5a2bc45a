/* Embree's side of RayTimes.cs, which gives it the mesh and the view on standard input. It tries single rays and packets of eight. */
#include <embree4/rtcore.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

enum { PACKET = 8, PACKET_WIDTH = 4, PACKET_HEIGHT = 2 };

static struct { int vertices, facets, side, repeats; } counts;
static struct { float eye[3], sun[3], focal_px[3]; } view;
static RTCScene scene;

static float from_middle(int pixel) { return (pixel - (counts.side - 1) / 2.0f) / view.focal_px[0]; }

/* A ray to the Sun starts a little along its way, so that it does not meet its own start. */
static float lift(void) { return 3e-5f * fabsf(view.eye[2]); }

static float incidence(float x, float y, float z) {
    return fmaxf(0, (x * view.sun[0] + y * view.sun[1] + z * view.sun[2]) / sqrtf(x * x + y * y + z * z));
}

static double light_by_rays(void) {
    double light = 0;
    for (int pixel = 0; pixel < counts.side * counts.side; pixel++) {
        float x = from_middle(pixel % counts.side), y = from_middle(pixel / counts.side);
        struct RTCRayHit sight = {
            .ray = {.org_z = view.eye[2], .dir_x = x, .dir_y = y, .dir_z = 1, .tfar = INFINITY, .mask = -1},
            .hit.geomID = RTC_INVALID_GEOMETRY_ID};
        rtcIntersect1(scene, &sight, NULL);
        if (sight.hit.geomID != RTC_INVALID_GEOMETRY_ID) {
            float reach = sight.ray.tfar;
            struct RTCRay to_sun = {
                .org_x = reach * x, .org_y = reach * y, .org_z = view.eye[2] + reach, .tnear = lift(),
                .dir_x = view.sun[0], .dir_y = view.sun[1], .dir_z = view.sun[2], .tfar = INFINITY, .mask = -1};
            rtcOccluded1(scene, &to_sun, NULL);
            light += to_sun.tfar > 0 ? incidence(sight.hit.Ng_x, sight.hit.Ng_y, sight.hit.Ng_z) : 0;
        }
    }
    return light;
}

static double light_of_packet(int left, int top) {
    struct RTCIntersectArguments coherent;
    rtcInitIntersectArguments(&coherent);
    coherent.flags = RTC_RAY_QUERY_FLAG_COHERENT;
    _Alignas(32) int active[PACKET];
    struct RTCRayHit8 sights = {0};
    for (int lane = 0; lane < PACKET; lane++) {
        active[lane] = sights.ray.mask[lane] = sights.hit.geomID[lane] = -1;
        sights.ray.org_z[lane] = view.eye[2];
        sights.ray.dir_x[lane] = from_middle(left + lane % PACKET_WIDTH);
        sights.ray.dir_y[lane] = from_middle(top + lane / PACKET_WIDTH);
        sights.ray.dir_z[lane] = 1;
        sights.ray.tfar[lane] = INFINITY;
    }
    rtcIntersect8(active, scene, &sights, &coherent);

    int hits = 0;
    struct RTCRay8 to_sun = {0};
    for (int lane = 0; lane < PACKET; lane++) {
        active[lane] = sights.hit.geomID[lane] == RTC_INVALID_GEOMETRY_ID ? 0 : -1;
        hits -= active[lane];
        float reach = active[lane] ? sights.ray.tfar[lane] : 0;
        to_sun.org_x[lane] = reach * sights.ray.dir_x[lane];
        to_sun.org_y[lane] = reach * sights.ray.dir_y[lane];
        to_sun.org_z[lane] = view.eye[2] + reach;
        to_sun.dir_x[lane] = view.sun[0];
        to_sun.dir_y[lane] = view.sun[1];
        to_sun.dir_z[lane] = view.sun[2];
        to_sun.tnear[lane] = lift();
        to_sun.tfar[lane] = INFINITY;
        to_sun.mask[lane] = -1;
    }
    if (hits == 0) {
        return 0;
    }

    struct RTCOccludedArguments together;
    rtcInitOccludedArguments(&together);
    together.flags = RTC_RAY_QUERY_FLAG_COHERENT;
    rtcOccluded8(active, scene, &to_sun, &together);
    double light = 0;
    for (int lane = 0; lane < PACKET; lane++) {
        light += active[lane] && to_sun.tfar[lane] > 0 ? incidence(sights.hit.Ng_x[lane], sights.hit.Ng_y[lane], sights.hit.Ng_z[lane]) : 0;
    }
    return light;
}

static double light_by_packets(void) {
    double light = 0;
    for (int top = 0; top < counts.side; top += PACKET_HEIGHT) {
        for (int left = 0; left < counts.side; left += PACKET_WIDTH) {
            light += light_of_packet(left, top);
        }
    }
    return light;
}

static void report(const char *name, double (*frame)(void)) {
    double least_s = INFINITY, light = 0;
    for (int repeat = 0; repeat < counts.repeats; repeat++) {
        struct timespec start, end;
        clock_gettime(CLOCK_MONOTONIC, &start);
        light = frame();
        clock_gettime(CLOCK_MONOTONIC, &end);
        least_s = fmin(least_s, end.tv_sec - start.tv_sec + 1e-9 * (end.tv_nsec - start.tv_nsec));
    }
    printf("  %-18s %.3f s, light %.0f\n", name, least_s, light);
}

int main(void) {
    if (fread(&counts, sizeof counts, 1, stdin) != 1 || fread(&view, sizeof view, 1, stdin) != 1) {
        return 2;
    }

    RTCDevice device = rtcNewDevice("threads=1");
    RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
    void *vertices = rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, 12, counts.vertices);
    void *facets = rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, 12, counts.facets);
    if (fread(vertices, 12, counts.vertices, stdin) + fread(facets, 12, counts.facets, stdin) != (size_t)counts.vertices + counts.facets) {
        return 2;
    }

    rtcCommitGeometry(mesh);
    scene = rtcNewScene(device);
    rtcAttachGeometry(scene, mesh);
    rtcCommitScene(scene);
    report("Embree, single", light_by_rays);
    report("Embree, packets", light_by_packets);
    return 0;
}
