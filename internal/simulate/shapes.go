package simulate

import "math/rand/v2"

func motifSource(rng *rand.Rand, c Config) source {
	motifs := make([]string, c.Loci)
	for i := range motifs {
		motifs[i] = randomString(rng, bases, between(rng, 3, 8))
	}
	return func(i int) (string, string) {
		motif := motifs[i%c.Loci]
		return motif, tile(motif, between(rng, c.Length/4, c.Length*7/4))
	}
}

func familySource(alphabet string) func(*rand.Rand, Config) source {
	return func(rng *rand.Rand, c Config) source {
		ancestors := make([]string, c.Loci)
		for i := range ancestors {
			ancestors[i] = randomString(rng, alphabet, c.Length)
		}
		return func(i int) (string, string) { return locusName(i % c.Loci), ancestors[i%c.Loci] }
	}
}

func cagSource(_ *rand.Rand, c Config) source {
	return func(int) (string, string) { return "CAG", tile("CAG", c.Length) }
}

// variantSource repeats itself only after all 3·Length substitutions.
func variantSource(rng *rand.Rand, c Config) source {
	reference := randomString(rng, bases, c.Length)
	order := rng.Perm(3 * c.Length)
	return func(i int) (string, string) {
		variant := order[i%len(order)]
		return "variant", substitute(reference, variant/3, variant%3)
	}
}

func homopolymerSource(_ *rand.Rand, c Config) source {
	return func(i int) (string, string) { return "A", tile("A", 1+i%c.Reads*c.Length/c.Reads) }
}
