package main

import (
	"fmt"

	"wad/cmd/internal/formats/number"
	"wad/cmd/internal/formats/regions"
	"wad/cmd/internal/formats/varianttable"
	"wad/cmd/internal/input/readset"
)

// reportFound prints the warnings and the line of counts.
func (c *command) reportFound(table *varianttable.Table, found *readset.Outcome) {
	sum, errorRate := table.Tally(), fmt.Sprintf("%.2f%%", 100*found.ErrorRate)
	if len(table.Variants) == 0 {
		errorRate = "unknown"
	}
	if len(table.Variants) == 0 && found.Reads > 0 {
		need := number.Count(int(c.MinReads), "read") + " in a sample (--min-reads)"
		if c.MinShare > 0 {
			need += fmt.Sprintf(" and a share of %v (--min-share)", c.MinShare)
		}
		c.Warn("too few reads for any variant: none has " + need)
	}
	if table.Primers && 2*sum.Primed < sum.Reads {
		c.Warn(fmt.Sprintf("a pair of primers was found for only %d of the %d reads assigned; give each primer from 5' to 3', "+
			"and leave out --primers if the reads are already trimmed", sum.Primed, sum.Reads))
	}
	if found.MostLackFlanks && c.Input.Flank > regions.Anchor {
		c.Warn(fmt.Sprintf("most reads end inside a flank, so the variants' lengths include flanks of different lengths; "+
			"--flank %d makes them even", regions.Anchor))
	}
	if found.Divided > 0 {
		c.Warn(fmt.Sprintf("--reads has one row for all the samples of a record, so it gives %s the variant that most of their reads have, "+
			"and its counts differ from those of the other tables", number.Count(found.Divided, "record")))
	}
	note := fmt.Sprintf("%s; %d of %s assigned, %d rare; error rate %s",
		describe(table, sum), sum.Reads, number.Count(int(found.Reads), "read"), found.Rare, errorRate)
	if found.Regions > 0 {
		note += fmt.Sprintf("; %d of %s with no reads", found.Uncovered, number.Count(found.Regions, "region"))
	}
	c.Note(note)
}

// reportMerged prints the line of counts. Tables do not hold the error rate.
func (c *command) reportMerged(table *varianttable.Table, rare int64) {
	if len(table.Variants) == 0 && rare > 0 {
		c.Warn("too few reads for any variant: --min-reads and --min-share leave out all")
	}
	sum := table.Tally()
	c.Notef("%s; %s assigned, %d rare", describe(table, sum), number.Count(int(sum.Reads), "read"), rare)
}

func describe(table *varianttable.Table, sum varianttable.Tally) string {
	return fmt.Sprintf("%s, %s, %s, %s", number.Count(len(table.Samples), "sample"), number.Count(sum.Groups, "group"),
		number.Count(sum.Variants, "variant"), number.Count(sum.Chimeras, "chimera"))
}
