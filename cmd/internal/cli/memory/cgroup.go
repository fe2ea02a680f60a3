package memory

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

const unlimited = math.MaxInt64

// A budget is what a machine or a job allows.
type budget struct {
	resident int64 // past this, pages are swapped out or the process is slowed
	total    int64 // past this, it is killed
}

// cgroupBudget reads the limits of this process's control group from Linux's files, on a machine with so much swap.
// The kernel's admin guide describes them, in cgroup-v2 and cgroup-v1/memory.
func cgroupBudget(root fs.FS, swap int64) budget {
	if folders := cgroupFolders(root, "cgroup", "memory"); folders != nil {
		// The file memory.stat has the lowest limits of the group and of those above it, even where they are out of sight.
		stat := func(key string) int64 { return valueIn(root, folders[0]+"/memory.stat", key) }
		if valueIn(root, folders[0]+"/memory.swappiness", "") == 0 {
			swap = 0
		}
		memory := stat("hierarchical_memory_limit ")
		return budget{memory, min(plus(memory, swap), stat("hierarchical_memsw_limit "))}
	}
	lowest := func(file string) int64 {
		bytes := int64(unlimited)
		for _, folder := range cgroupFolders(root, "cgroup2", "") {
			bytes = min(bytes, valueIn(root, folder+"/"+file, ""))
		}
		return bytes
	}
	memory := lowest("memory.max")
	return budget{min(memory, lowest("memory.high")), plus(memory, min(swap, lowest("memory.swap.max")))}
}

func plus(a, b int64) int64 { return min(a, unlimited-b) + b }

// cgroupFolders returns the folder of this process's group in one hierarchy, and those above it. Version 2 has no controller.
func cgroupFolders(root fs.FS, fileSystem, controller string) []string {
	has := func(list string) bool {
		return controller == "" || slices.Contains(strings.Split(list, ","), controller)
	}
	for _, line := range linesOf(root, "proc/self/cgroup") {
		own := strings.SplitN(line, ":", 3) // a number, the controllers and the group
		if len(own) < 3 || !has(own[1]) || controller == "" && own[1] != "" {
			continue
		}
		for _, line := range linesOf(root, "proc/self/mountinfo") {
			before, after, _ := strings.Cut(line, " - ")
			mount, kind := strings.Fields(before), strings.Fields(after)
			if len(mount) < 5 || len(kind) < 3 || kind[0] != fileSystem || !has(kind[2]) {
				continue
			}
			// In a container, the mount may start at a group below the top.
			below, within := strings.CutPrefix(own[2]+"/", strings.TrimSuffix(mount[3], "/")+"/")
			if !within {
				continue
			}
			var folders []string
			for below = path.Clean("/" + below); ; below = path.Dir(below) {
				if folders = append(folders, path.Join(".", mount[4], below)); below == "/" {
					return folders
				}
			}
		}
	}
	return nil
}

// valueIn returns the number after key at the start of a line. A missing one, like "max", is no limit.
func valueIn(root fs.FS, file, key string) int64 {
	for _, line := range linesOf(root, file) {
		if text, found := strings.CutPrefix(line, key); found {
			if value, err := strconv.ParseInt(text, 10, 64); err == nil {
				return value
			}
		}
	}
	return unlimited
}

func linesOf(root fs.FS, file string) []string {
	text, _ := fs.ReadFile(root, file)
	return strings.Split(string(text), "\n")
}
