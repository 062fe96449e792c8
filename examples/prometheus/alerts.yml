# Alert rules for Keyloft. They expect a scrape job named "keyloft", whose API key has read on *.
# Every node reports the same concerns, hence the max.
# Holders alert through their concerns, since keyloft_holders_behind rises in every sound rotation.
groups:
  - name: keyloft
    rules:
      - alert: KeyloftNodeDown
        expr: up{job="keyloft"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} does not answer, or refuses the API key of the scrape'
      - alert: KeyloftDatabaseLost
        expr: keyloft_database_connected == 0
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} cannot reach Postgres, and stops serving at its staleness bound'
      - alert: KeyloftUrgentConcern
        expr: max by (code) (keyloft_concerns_urgent) > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: 'Keyloft reports {{ $labels.code }}. "keyloft status" says what to do'
      - alert: KeyloftConcern
        expr: max by (code) (keyloft_concerns) > 0 unless max by (code) (keyloft_concerns_urgent) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: 'Keyloft reports {{ $labels.code }}. "keyloft status" says what to do'
      - alert: KeyloftConcernsUnknown
        expr: keyloft_database_connected == 1 unless on (instance) keyloft_concerns{code="failing"}
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} cannot read the concerns in time. Look for locks and slow queries in Postgres'
      - alert: KeyloftOwnErrors
        # A series begins with its first error, in which `increase` would see no growth.
        expr: >
          sum by (instance) (increase(keyloft_operations_total{result="internal_error"}[10m]) > 0
            or (keyloft_operations_total{result="internal_error"} unless keyloft_operations_total offset 10m))
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} answered 500. Its log has the cause'
      - alert: KeyloftUsageDropped
        expr: increase(keyloft_usage_dropped_total[1h]) > 0
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} lost usage counts, so a key may look idle when it is not'
