package split

// A split by sites is weighed in two ways. A lone site is a variant if too many reads show it for an
// error. Linked sites are one if the same reads show them, however few: a side is grown from a seed,
// and each site that tells it from the rest adds to the odds, less the cost of naming that site.
// Each seed takes a few passes over the edits of the pile.

import (
	"cmp"
	"slices"

	"wad/lib/internal/portable"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
)

const (
	// neighbourhood is how far apart two sites must be to count as two: one error often makes several edits.
	neighbourhood = 8
	// mostLinked sites are enough to sort the reads.
	mostLinked = 48
	// growthRounds bounds how often a side is drawn anew from its sites.
	growthRounds = 4
	// A side is taken for poor reads if it is under poorShare of all, and errs poorFactor times as often.
	poorShare, poorFactor = 0.3, 1.5
)

// candidate is a site that two witnesses or more show.
type candidate struct {
	*pileup.Site
	logErrors float64
	lone      float64 // the log odds that it is a variant, before it is named
}

// link is a site that tells a side from the rest.
type link struct {
	*candidate
	in, out pileup.Count
	odds    float64
}

// siteTest holds what all the seeds of a pile share.
type siteTest struct {
	pile       *pileup.Pile
	model      *errormodel.Model
	candidates []candidate // the likeliest first
	load       []float64   // by row, its trusted edits
	naming     float64
}

func bySites(p *pileup.Pile, sites []pileup.Site, m *errormodel.Model, least float64) Split {
	t := newSiteTest(p, sites, m)
	best := none
	consider := func(s Split) {
		if s.Odds > best.Odds && bothHave(p, s.Side, least) {
			best = s
		}
	}
	tried := map[*pileup.Site]bool{}
	for _, seed := range t.seeds() {
		side := showing(p, seed)
		if len(seed) == 1 {
			consider(Split{seed[0].lone - t.naming, side})
		}
		if tried[seed[0].Site] && tried[seed[len(seed)-1].Site] {
			continue
		}
		var links []link
		for range growthRounds {
			if links = t.links(side); len(links) == 0 {
				break
			}
			consider(Split{t.odds(side, links), side})
			next := t.sideOf(links, side)
			if slices.Equal(next, side) {
				break
			}
			side = next
		}
		for _, l := range links {
			tried[l.Site] = true
		}
	}
	return best
}

func newSiteTest(p *pileup.Pile, sites []pileup.Site, m *errormodel.Model) *siteTest {
	t := &siteTest{pile: p, model: m, load: make([]float64, len(p.Rows)), naming: errormodel.LogNaming(p.Template)}
	for i := range sites {
		site := &sites[i]
		for _, s := range site.Shows {
			t.load[s.Row] += float64(s.Trust)
		}
		if shown, seen := site.Sum(); shown >= 2 && shown > seen*m.Rates[site.Class] {
			c := candidate{Site: site, logErrors: m.LogErrors(site.Class, site.Count)}
			if site.Class != pileup.Slip {
				c.lone = errormodel.LogVariant(site.Count) - c.logErrors
			}
			t.candidates = append(t.candidates, c)
		}
	}
	slices.SortStableFunc(t.candidates, func(a, b candidate) int { return cmp.Compare(b.lone, a.lone) })
	return t
}

// showing returns the rows that show all the sites of a seed.
func showing(p *pileup.Pile, seed []*candidate) []bool {
	times, side := make([]uint8, len(p.Rows)), make([]bool, len(p.Rows))
	for _, c := range seed {
		for _, s := range c.Shows {
			times[s.Row]++
			side[s.Row] = int(times[s.Row]) == len(seed)
		}
	}
	return side
}

// links returns the sites, apart from each other, that tell side from the rest, the clearest first.
func (t *siteTest) links(side []bool) []link {
	cover := t.pile.Coverage(side)
	var found []link
	for i := range t.candidates {
		c := &t.candidates[i]
		l := link{candidate: c, in: t.pile.CountOf(c.Site, side, cover)}
		l.out = c.Less(l.in)
		if mostlyShown(l.in) != mostlyShown(l.out) {
			found = append(found, l)
		}
	}
	poor := t.poorness(side, found)
	for i := range found {
		found[i].odds = t.linkOdds(&found[i], poor)
	}
	slices.SortStableFunc(found, func(a, b link) int { return cmp.Compare(b.odds, a.odds) })
	var links []link
	for _, l := range found {
		// Each site is named from among all, but their order does not matter.
		l.odds -= t.naming - portable.Log(float64(len(links)+1))
		if len(links) == mostLinked || len(links) > 0 && l.odds <= 0 {
			break
		}
		if !slices.ContainsFunc(links, func(o link) bool { return t.near(l.Site, o.Site) }) {
			links = append(links, l)
		}
	}
	return links
}

// near reports whether one error could make both sites. One slip may show anywhere in its tract.
func (t *siteTest) near(a, b *pileup.Site) bool {
	if a.Class == pileup.Slip || b.Class == pileup.Slip {
		if t.pile.TractAt(a.Pos, a.Pos) == t.pile.TractAt(b.Pos, b.Pos) {
			return true
		}
	}
	return max(a.Pos-b.Pos, b.Pos-a.Pos) <= neighbourhood
}

func mostlyShown(c pileup.Count) bool {
	shown, seen := c.Sum()
	return 2*shown > seen
}

// poorness returns how many times as often a small side errs as the rest, away from its own sites.
// Poor reads share errors by chance.
func (t *siteTest) poorness(side []bool, own []link) float64 {
	var load [2]float64
	for i := range t.pile.Rows {
		if edits := float64(t.load[i] * t.pile.Rows[i].Weight); side[i] {
			load[0] += edits
		} else {
			load[1] += edits
		}
	}
	for _, l := range own {
		in, _ := l.in.Sum()
		out, _ := l.out.Sum()
		load[0], load[1] = load[0]-in, load[1]-out
	}
	in, out := weights(t.pile, side)
	if in == 0 || in > poorShare*(in+out) {
		return 1
	}
	return (load[0] + 1) / (in*load[1]/out + 1)
}

// linkOdds compares a site that one side has, and the other shows by error, with errors alone.
func (t *siteTest) linkOdds(l *link, poor float64) float64 {
	carriers, others := l.in, l.out
	if !mostlyShown(l.in) {
		carriers, others, poor = l.out, l.in, 1
	}
	// A carrier fails to show the site if any error hits it there, and that too has its hot spots.
	const mostMissRate, missWidth = 0.3, 3
	miss := min(mostMissRate, float64(missWidth*t.model.PerBase)+t.model.Rates[l.Class.Opposite()]+0.002)
	if l.Class == pileup.Slip {
		miss = mostMissRate
	}
	shown, seen := carriers.Sum()
	b := 1/miss - 1
	asCarriers := portable.LogBeta(1+seen-shown, b+shown) + portable.Log(b)
	odds := asCarriers + t.model.LogErrors(l.Class, others) - l.logErrors
	if poor > poorFactor {
		otherShown, otherSeen := others.Sum()
		rate := min(0.5, poor*max(t.model.Rates[l.Class], (otherShown+0.1)/(otherSeen+1)))
		odds = min(odds, asCarriers-float64(shown*portable.Log(rate))-float64((seen-shown)*portable.Log(1-rate)))
	}
	return odds
}

// odds adds up the links, less the cost of saying for each read that lies over one which side it is on.
func (t *siteTest) odds(side []bool, links []link) float64 {
	var odds, in, out float64
	for _, l := range links {
		odds += l.odds
	}
	for i := range t.pile.Rows {
		row := &t.pile.Rows[i]
		switch {
		case !slices.ContainsFunc(links, func(l link) bool { return row.From <= l.Pos && l.Pos < row.To }):
		case side[i]:
			in += row.Weight
		default:
			out += row.Weight
		}
	}
	return odds + portable.LogBeta(in+1, out+1)
}

// sideOf puts each row on the side that its bases at the links make likelier.
func (t *siteTest) sideOf(links []link, before []bool) []bool {
	in, out := weights(t.pile, before)
	// Half the prior lets a small side grow.
	prior := float64(portable.Log((in+1)/(out+1)) / 2)
	votes := make([]float64, len(before))
	for _, l := range links {
		floor := min(max(t.model.Rates[l.Class], 0.005), 0.3)
		rate := func(c pileup.Count) float64 {
			shown, seen := c.Sum()
			return min(max((shown+0.1)/(seen+0.2), floor), 1-floor)
		}
		shows, lacks := portable.Log(rate(l.in)/rate(l.out)), portable.Log((1-rate(l.in))/(1-rate(l.out)))
		for i := range votes {
			if row := &t.pile.Rows[i]; row.From <= l.Pos && l.Pos < row.To {
				votes[i] += lacks
			}
		}
		for _, s := range l.Shows {
			votes[s.Row] += float64(shows*(1+float64(s.Trust))/2) - lacks
		}
	}
	side := make([]bool, len(votes))
	for i, vote := range votes {
		side[i] = vote+prior > 0
	}
	return side
}
