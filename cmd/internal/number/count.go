package number

import "fmt"

// Count spells a number of things, as in "1 record" or "2 records".
func Count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprint(n, " ", thing)
}
