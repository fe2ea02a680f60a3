package variant

// Concat makes one result of those of inputs that share no group, such as successive batches of regions.
// Its records are theirs, end to end. It takes over their memory.
func Concat(parts []*Result) *Result {
	var variants []Variant
	whole, count := &Result{}, 0
	for _, part := range parts {
		count += len(part.Records)
	}
	whole.Records = make([]Assignment, 0, count)
	for _, part := range parts {
		firstVariant, firstRecord := len(variants), len(whole.Records)
		for _, v := range part.Variants {
			if v.Medoid != None {
				v.Medoid += firstRecord
			}
			for _, c := range v.Calls {
				c.Chimera.renumber(func(parent int) int { return firstVariant + parent })
			}
			variants = append(variants, v)
		}
		for _, a := range part.Records {
			if a.Variant != None {
				a.Variant += firstVariant
			}
			whole.Records = append(whole.Records, a)
		}
		whole.ErrorRate += float64(part.ErrorRate * (float64(len(part.Records)) / float64(max(count, 1))))
		*part = Result{}
	}
	var ranks []int
	whole.Variants, ranks = rank(variants)
	for i, a := range whole.Records {
		if a.Variant != None {
			whole.Records[i].Variant = ranks[a.Variant]
		}
	}
	return whole
}
