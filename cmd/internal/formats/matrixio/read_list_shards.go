package matrixio

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"wad/lib/cluster"
)

// joinParts makes one input of all the shards of a run.
func (l *list) joinParts(parts []*part) (*Input, error) {
	if err := checkShards(parts); err != nil {
		return nil, err
	}
	run := parts[0]
	groups, record, err := l.inputOrder(parts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", run.place, err)
	}
	in := &Input{IDs: make([]string, len(groups)), Points: make([]int, len(groups)), MaxDist: run.maxDist}

	named, rows := make([]bool, len(groups)), 0
	for _, g := range groups {
		for _, other := range g.others {
			named[other] = true
		}
		rows += len(g.others)
	}
	point, points := make([]int32, len(groups)), 0
	for i, g := range groups {
		// With --nearest, a record that is no copy can look like one, but then others may name it.
		isCopy := run.keys[keyDedup] != "" && !named[g.name] &&
			len(g.others) == 1 && g.distances[0] == 0 && int(record[g.others[0]]) < i
		if isCopy {
			point[g.name] = point[g.others[0]]
			rows--
		} else {
			point[g.name] = int32(points)
			points++
		}
		in.IDs[i], in.Points[i] = l.names[g.name], int(point[g.name])
	}

	ceiling := run.maxDist
	if math.IsInf(ceiling, 1) {
		ceiling = 0
	}
	if run.keys[keyNearest] != "" {
		in.Doubt = "a list from --nearest may lack close pairs"
	} else if all := points * (points - 1) / 2; math.IsInf(run.maxDist, 1) && rows != all {
		return nil, fmt.Errorf("%s: the list has no max-dist, yet holds %d of the %d pairs", run.place, rows, all)
	}
	in.Distances, err = cluster.FromPairs(points, pairs(groups, point), ceiling)
	return in, err
}

// checkShards sorts the parts, and finds any that is missing, repeated or from another run.
func checkShards(parts []*part) error {
	run := parts[0]
	for _, p := range parts[1:] {
		for _, key := range slices.Sorted(maps.Keys(run.keys)) {
			if p.keys[key] != run.keys[key] {
				return fmt.Errorf("%s: %s is from a different run than %s (%s): %s is %s, not %s",
					p.place, p, run, run.place, key, cmp.Or(p.keys[key], "unset"), cmp.Or(run.keys[key], "unset"))
			}
		}
		if p.shards != run.shards {
			return fmt.Errorf("%s: %s is from a different run than %s (%s)", p.place, p, run, run.place)
		}
	}
	slices.SortStableFunc(parts, func(p, q *part) int { return p.shard - q.shard })
	for k, p := range parts[1:] {
		if p.shard == parts[k].shard {
			return fmt.Errorf("%s: %s is repeated; it was already read (%s)", p.place, p, parts[k].place)
		}
	}
	if len(parts) == run.shards {
		return nil
	}
	missing := 1
	for missing <= len(parts) && parts[missing-1].shard == missing {
		missing++
	}
	return fmt.Errorf("shard %d/%d is missing: the input has %d of the %d shards", missing, run.shards, len(parts), run.shards)
}

// inputOrder deals the shards' groups back into the order of the records, and returns each name's record.
func (l *list) inputOrder(parts []*part) (groups []group, record []int32, err error) {
	groups, record = make([]group, len(l.groups)), slices.Repeat([]int32{-1}, len(l.names))
	for _, p := range parts {
		for k, g := range l.groups[p.first:p.end] {
			if record[g.name] >= 0 {
				return nil, nil, fmt.Errorf("%s has two rows against itself", quote(l.names[g.name]))
			}
			i := p.shard - 1 + k*p.shards
			groups[i], record[g.name] = g, int32(i)
		}
	}
	if name := slices.Index(record, -1); name >= 0 {
		return nil, nil, fmt.Errorf("%s is in a pair but has no row against itself", quote(l.names[name]))
	}
	return groups, record, nil
}
