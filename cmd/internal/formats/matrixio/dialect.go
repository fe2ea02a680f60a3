package matrixio

import "wad/cmd/internal/formats/cells"

// dialect is how a line is divided into cells, which also says how its numbers are spelled.
type dialect struct{ cells.Dialect }

var (
	tabs   = dialect{cells.Dialect{Separator: '\t'}}
	blanks = dialect{cells.Dialect{Separator: ' '}}
)
