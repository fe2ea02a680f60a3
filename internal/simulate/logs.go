package simulate

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"time"
)

// Each template takes some of: a host number, a request id, a path and a duration.
var logTemplates = []string{
	"INFO  http: 192.0.2.%[1]d GET %[3]s status=200 took=%[4]dms request=%[2]s",
	"INFO  http: 192.0.2.%[1]d POST %[3]s status=201 took=%[4]dms request=%[2]s",
	"WARN  http: no route for %[3]s, asked by 192.0.2.%[1]d",
	"INFO  auth: session %[2]s opened from 198.51.100.%[1]d",
	"WARN  auth: wrong password from 198.51.100.%[1]d, next try in %[4]d s",
	"DEBUG cache: evicted %[4]d entries under %[3]s",
	"ERROR db: query %[2]s on replica-%[1]d timed out after %[4]d ms; rolling back the transaction",
	"INFO  queue: job %[2]s finished on worker-%[1]d in %[4]d ms",
	"WARN  disk: volume vol-%[1]d has only %[4]d MiB free",
	"ERROR mail: could not deliver message %[2]s: connection reset by 203.0.113.%[1]d",
}

var logPaths = []string{"/api/v1/samples", "/api/v1/runs", "/static/app.js", "/reports/weekly", "/login", "/search"}

func logSource(rng *rand.Rand, _ Config) source {
	now := time.Date(2024, time.March, 1, 0, 0, 0, 0, time.UTC)
	return func(int) (string, string) {
		now = now.Add(time.Duration(rng.IntN(5000)) * time.Millisecond)
		template := rng.IntN(len(logTemplates))
		message := fmt.Sprintf(logTemplates[template],
			between(rng, 1, 254), randomString(rng, "0123456789abcdef", 12), pick(rng, logPaths), rng.IntN(3000))
		return "template" + strconv.Itoa(template+1), now.Format("2006-01-02T15:04:05.000Z ") + message
	}
}
