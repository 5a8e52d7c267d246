seeds:
  - name: volatility_specs
    description: What to estimate with volatility models. Lists are separated by spaces, and rows may overlap.
    config:
      meta:
        rules:
          analysis must be fit, hedges, term_structure, defaults, skewness_test, critical_values or real_time: >-
            analysis in ('fit', 'hedges', 'term_structure', 'defaults', 'skewness_test', 'critical_values', 'real_time')
          models must be all, or any of garch tarch egarch aparch ngarch asqgarch sqngarch asqgarch_m iid: >-
            regexp_full_match(models || ' ', 'all |((garch|tarch|egarch|aparch|ngarch|asqgarch|sqngarch|asqgarch_m|iid) +)+')
          hedges takes the model tarch: analysis <> 'hedges' or models = 'tarch'
          mean must be zero or constant: mean in ('zero', 'constant')
          as_of must be month_ends for real_time, and otherwise latest or dates such as 2007-07-31: >-
            if(analysis = 'real_time', as_of = 'month_ends', list_bool_and([
              day = 'latest' or coalesce(try_cast(day as date)::varchar = day, false)
              for day in regexp_split_to_array(as_of, ' +')
            ]))
          term_structure, defaults and real_time need innovations and tail_probabilities, and the others take neither: >-
            (innovations is not null) = (tail_probabilities is not null)
            and (innovations is not null) = (analysis in ('term_structure', 'defaults', 'real_time'))
          innovations must be normal, bootstrap or both: regexp_full_match(innovations || ' ', '((normal|bootstrap) +)+')
          fit and hedges take no horizon_days, and the others need them: (horizon_days is null) = (analysis in ('fit', 'hedges'))
          horizon_days must be days from 1 to 2520, or rising ranges such as 1..250: >-
            list_bool_and([
              regexp_full_match(span, '\d{1,4}([.][.]\d{1,4})?') and try_cast(split_part(span, '..', -1) as integer) <= 2520
              and try_cast(split_part(span, '..', 1) as integer) between 1 and try_cast(split_part(span, '..', -1) as integer)
              for span in regexp_split_to_array(horizon_days, ' +')
            ])
          tail_probabilities must be decimals from 0.0001 to 0.25: >-
            list_bool_and([
              coalesce(try_cast(level as double) between 0.0001 and 0.25, false)
              for level in regexp_split_to_array(tail_probabilities, ' +')
            ])
    columns:
      - {name: analysis, data_type: varchar, description: What to compute. Each but real_time also stores its fits.}
      - {name: asset_id, data_type: varchar, description: "A ticker, or * for every asset."}
      - {name: models, data_type: varchar, description: "Models, or all."}
      - {name: mean, data_type: varchar, description: "zero or constant. If rows disagree about one fit, it is zero."}
      - {name: as_of, data_type: varchar, description: "The samples' last days: dates, latest, or month_ends."}
      - {name: innovations, data_type: varchar, description: "normal, bootstrap or both.", config: &optional {meta: {optional: true}}}
      - {name: horizon_days, data_type: varchar, description: "Trading days, or ranges such as 1..250.", config: *optional}
      - {name: tail_probabilities, data_type: varchar, description: "Decimals: 0.01 is the 1% tail.", config: *optional}
