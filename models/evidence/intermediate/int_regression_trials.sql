with known as (
    {{ known_series() }}
),

specs as (
    select
        specs.* exclude (sample_id),  -- noqa: RF02
        'regression_specs.csv: the test ' || specs.test_id as place,
        coalesce(samples.sample_id, error(concat(
            place, ' names the sample ', specs.sample_id, '. Add it to sample_specs.csv, or correct the name.'
        ))) as sample_id,
        samples.first_month,
        samples.last_month,
        samples.last_outcome_month,
        targets.monthly_return_id,
        {{ words("concat_ws(' ', specs.target_id, specs.controls)") }} as named_ids,
        if(
            targets.kind is distinct from 'return'
            and (specs.has_diagnostics or list_contains(named_ids, 'trailing_return')),
            error(concat(
                place, ' treats ', specs.target_id, ' as a return. Drop its trailing_return and has_diagnostics.'
            )),
            coalesce(targets.kind, 'level')
        ) as kind
    from {{ ref('regression_specs') }} as specs
    left join {{ ref('sample_specs') }} as samples on specs.sample_id = samples.sample_id
    left join {{ ref('int_evidence_series') }} as targets on specs.target_id = targets.series_id
),

-- A league ranks every measure, whichever ones its spec covers. No measure is tested against itself, and
-- one that others publish is also an indicator of the same name.
paired as (
    select
        specs.*,
        measures.measure_id,
        coalesce(measures.is_headline, false) as is_headline,
        specs.measures is null or (
            measures.measure_id is not null
            and {{ covers('specs.measures', 'measures.measure_id', 'measures.is_headline') }}
        ) as is_covered,
        list_filter(
            list_append(specs.named_ids, 'measure:' || measures.measure_id),
            lambda name: name <> 'trailing_return'  -- noqa: RF02
        ) as used_ids
    from specs
    left join {{ ref('measures') }} as measures
        on
            specs.measures is not null and not list_contains(specs.named_ids, 'measure:' || measures.measure_id)
            and (measures.publisher is null or not list_contains(specs.named_ids, measures.measure_id))
)

select
    concat_ws('__', paired.measure_id, paired.test_id) as regression_id,
    paired.* exclude (place, named_ids, used_ids),  -- noqa: RF02
    {{ checked_series('paired.used_ids', 'paired.place') }} as series_ids,
    {{ are_real_time('paired.used_ids') }} as is_real_time,
    list_has_any(paired.used_ids, known.simulated_ids) as is_simulated
from paired
cross join known
order by paired.test_id, paired.measure_id
