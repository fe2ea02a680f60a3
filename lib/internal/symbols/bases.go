package symbols

// BaseCode numbers A, C, G and T from 0 to 3, so that a base's complement is 3 less its code.
// Every other byte is 4.
var BaseCode = func() (table [256]byte) {
	for c := range table {
		table[c] = 4
	}
	table['A'], table['C'], table['G'], table['T'] = 0, 1, 2, 3
	return table
}()
