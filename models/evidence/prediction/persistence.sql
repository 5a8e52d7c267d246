with series_values as (
    select * from {{ ref('int_evidence_values') }}
),

slopes as (
    select
        samples.sample_id,
        now.series_id,
        regr_slope(now.value, previous.value order by now.month) as slope,
        min(previous.month) as first_month,
        max(now.month) as last_month,
        count(*)::integer as observation_count,
        case
            when observation_count < 24 then 'short_sample'
            when isfinite(slope) then 'ok'
            else 'collinear'
        end as status
    from series_values as now
    inner join series_values as previous
        on now.series_id = previous.series_id and now.month = previous.month + interval 1 month
    inner join {{ ref('sample_specs') }} as samples
        on
            samples.has_correlations
            and previous.month >= coalesce(samples.first_month, '-infinity')
            and now.month <= coalesce(samples.last_month, 'infinity')
    group by samples.sample_id, now.series_id
)

select
    slopes.sample_id,
    slopes.series_id,
    if(slopes.status = 'ok', slopes.slope, null) as persistence,
    slopes.first_month,
    slopes.last_month,
    slopes.observation_count,
    series.is_real_time,
    series.is_simulated,
    slopes.status
from slopes
inner join {{ ref('int_evidence_series') }} as series on slopes.series_id = series.series_id
order by slopes.sample_id, slopes.series_id
