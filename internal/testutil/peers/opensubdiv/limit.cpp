//go:build peers

#include <vector>

#include <opensubdiv/far/primvarRefiner.h>
#include <opensubdiv/far/topologyDescriptor.h>

using namespace OpenSubdiv;

struct Point {
	double x, y, z;

	void Clear() { x = y = z = 0; }
	void AddWithWeight(const Point &p, double weight) {
		x += weight * p.x;
		y += weight * p.y;
		z += weight * p.z;
	}
};

extern "C" int limitPoints(double *cage, int vertices, int *sizes, int faces, int *corners, int steps, double *out) {
	Far::TopologyDescriptor topology;
	topology.numVertices = vertices;
	topology.numFaces = faces;
	topology.numVertsPerFace = sizes;
	topology.vertIndicesPerFace = corners;
	Sdc::Options rules;
	rules.SetVtxBoundaryInterpolation(Sdc::Options::VTX_BOUNDARY_EDGE_ONLY);

	using Factory = Far::TopologyRefinerFactory<Far::TopologyDescriptor>;
	Far::TopologyRefiner *refiner = Factory::Create(topology, Factory::Options(Sdc::SCHEME_CATMARK, rules));
	Far::TopologyRefiner::UniformOptions uniform(steps);
	uniform.fullTopologyInLastLevel = true;
	refiner->RefineUniform(uniform);

	Far::PrimvarRefinerReal<double> blender(*refiner);
	std::vector<Point> coarse((Point *)cage, (Point *)cage + vertices);
	for (int step = 1; step <= steps; step++) {
		std::vector<Point> fine(refiner->GetLevel(step).GetNumVertices());
		blender.Interpolate(step, coarse, fine);
		coarse.swap(fine);
	}
	Point *limit = (Point *)out;
	blender.Limit(coarse, limit);
	delete refiner;
	return coarse.size();
}
