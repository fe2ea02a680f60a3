package memory

import (
	"maps"
	"testing"
	"testing/fstest"
)

type files map[string]string

func (f files) with(more files) files {
	f = maps.Clone(f)
	maps.Copy(f, more)
	return f
}

func TestCgroupBudget(t *testing.T) {
	const swap, job, step = 8000, "sys/fs/cgroup/slurm/job/", "sys/fs/cgroup/slurm/job/step/"
	v2 := files{
		"proc/self/cgroup":    "0::/slurm/job/step\n",
		"proc/self/mountinfo": "20 1 8:1 / / rw - ext4 /dev/sda rw\n30 20 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n",
		job + "memory.max":    "1000\n", step + "memory.max": "max\n",
	}
	// A container on a host that mounts both versions.
	const old = "sys/fs/cgroup/memory/"
	v1 := files{
		"proc/self/cgroup": "5:cpu,cpuacct:/other\n4:memory:/docker/a\n0::/docker/a\n",
		"proc/self/mountinfo": "30 20 0:26 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n" +
			"31 20 0:27 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu,cpuacct\n" +
			"32 20 0:28 /docker/a /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n",
		old + "memory.stat": "cache 0\nhierarchical_memory_limit 1000\n", old + "memory.swappiness": "60\n",
	}
	for name, c := range map[string]struct {
		files files
		want  budget
	}{
		"no cgroups":             {files{}, budget{unlimited, unlimited}},
		"no limit":               {v2.with(files{job + "memory.max": "max\n"}), budget{unlimited, unlimited}},
		"any swap":               {v2, budget{1000, 9000}},
		"no swap":                {v2.with(files{job + "memory.swap.max": "0\n", step + "memory.swap.max": "max\n"}), budget{1000, 1000}},
		"some swap":              {v2.with(files{step + "memory.swap.max": "500\n"}), budget{1000, 1500}},
		"more swap than exists":  {v2.with(files{step + "memory.swap.max": "99000\n"}), budget{1000, 9000}},
		"slowed before killed":   {v2.with(files{step + "memory.high": "700\n", job + "memory.swap.max": "0\n"}), budget{700, 1000}},
		"in its own namespace":   {v2.with(files{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "300\n"}), budget{300, 8300}},
		"version 1, any swap":    {v1, budget{1000, 9000}},
		"version 1, no swapping": {v1.with(files{old + "memory.swappiness": "0\n"}), budget{1000, 1000}},
		"version 1, with memsw": {
			v1.with(files{old + "memory.stat": "hierarchical_memory_limit 1000\nhierarchical_memsw_limit 1200\n"}), budget{1000, 1200},
		},
	} {
		root := fstest.MapFS{}
		for file, text := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupBudget(root, swap); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}
