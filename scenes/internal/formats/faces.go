package formats

// keptPolygon remembers a face that has been cut into triangles, as it may be part of a subdivision cage.
type keptPolygon struct {
	firstTriangle, sides int
	places               []int // of its corners among the builder's; nil for a fan
}

// placesOf finds a polygon's corners among those of the triangles that it became.
func (m *meshBuilder) placesOf(corners []corner, firstTriangle int) (places []int) {
	placeOf := map[corner]int{}
	for place := 3 * firstTriangle; place < len(m.corners); place++ {
		placeOf[m.corners[place]] = place
	}
	for _, c := range corners {
		places = append(places, placeOf[c])
	}
	return places
}

// faces returns every face as vertices of the finished mesh, or nil if all are triangles.
func (m *meshBuilder) faces(indices []uint32) (faces [][]uint32) {
	if m.polygons == nil {
		return nil
	}
	storage := make([]uint32, 0, len(indices))
	polygons := m.polygons
	for triangle := 0; triangle < m.triangles(); {
		kept := keptPolygon{firstTriangle: triangle, sides: 3}
		if len(polygons) > 0 && polygons[0].firstTriangle == triangle {
			kept = polygons[0]
			polygons = polygons[1:]
		}
		start := len(storage)
		for side := range kept.sides {
			storage = append(storage, indices[kept.place(side)])
		}
		faces = append(faces, storage[start:len(storage):len(storage)])
		triangle += kept.sides - 2
	}
	return faces
}

func (k *keptPolygon) place(side int) int {
	switch {
	case k.places != nil:
		return k.places[side]
	case side < 3:
		return 3*k.firstTriangle + side
	}
	return 3*(k.firstTriangle+side-2) + 2 // each further triangle of a fan ends in a new corner
}
