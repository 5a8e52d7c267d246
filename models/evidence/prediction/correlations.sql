with series as (
    select
        *,
        row_number() over (order by series_id)::integer as number
    from {{ ref('int_evidence_series') }}
),

sampled as (
    select
        samples.sample_id,
        series.number,
        series_values.month,
        series_values.value
    from {{ ref('int_evidence_values') }} as series_values
    inner join series on series_values.series_id = series.series_id
    inner join {{ ref('sample_specs') }} as samples
        on
            samples.has_correlations
            and series_values.month between coalesce(samples.first_month, '-infinity')
            and coalesce(samples.last_month, 'infinity')
),

pairs as (
    select
        ours.sample_id,
        [ours.number, other.number] as numbers,
        corr(ours.value, other.value) as correlation,
        min(ours.month) as first_month,
        max(ours.month) as last_month,
        count(*)::integer as observation_count
    from sampled as ours
    inner join sampled as other
        on ours.sample_id = other.sample_id and ours.month = other.month and ours.number < other.number
    group by ours.sample_id, ours.number, other.number
),

both_ways as (
    select
        *,
        unnest(numbers) as number,
        unnest(list_reverse(numbers)) as other_number,
        case
            when observation_count < 24 then 'short_sample'
            when isfinite(correlation) then 'ok'
            else 'collinear'
        end as status
    from pairs
)

select
    both_ways.sample_id,
    ours.series_id,
    other.series_id as other_series_id,
    -- Rounded, since the order of a parallel sum moves the last digits from one build to the next.
    if(both_ways.status = 'ok', round(both_ways.correlation, 10), null) as correlation,
    both_ways.first_month,
    both_ways.last_month,
    both_ways.observation_count,
    ours.is_real_time and other.is_real_time as is_real_time,
    ours.is_simulated or other.is_simulated as is_simulated,
    both_ways.status
from both_ways
inner join series as ours on both_ways.number = ours.number
inner join series as other on both_ways.other_number = other.number
order by both_ways.sample_id, ours.series_id, other.series_id
