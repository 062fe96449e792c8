# Alert rules for Keyloft. They expect a scrape job named "keyloft", whose API key has read on *.
# Every node reports the same concerns, hence the max.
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
        expr: max by (code) (keyloft_concerns{code=~"failing|caller_expired|damaged_key|refused_on_disabled|node_stale|history_lost|changes_blocked"}) > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: 'Keyloft reports {{ $labels.code }}. "keyloft status" says what to do'
      - alert: KeyloftConcern
        expr: max by (code) (keyloft_concerns{code!~"failing|caller_expired|damaged_key|refused_on_disabled|node_stale|history_lost|changes_blocked"}) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: 'Keyloft reports {{ $labels.code }}. "keyloft status" says what to do'
      - alert: KeyloftOwnErrors
        expr: sum by (instance) (increase(keyloft_operations_total{result="internal_error"}[10m])) > 0
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} answered 500. Its log has the cause'
      - alert: KeyloftUsageDropped
        expr: increase(keyloft_usage_dropped_total[1h]) > 0
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} lost usage counts, so a key may look idle when it is not'
