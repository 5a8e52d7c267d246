-- This is a view, so that age is counted on the day of the query and not on the day of the build.
select
    measure_id,
    latest.date,
    latest.value,
    {{ age_days('latest.date') }} as age_days,
    coalesce(age_days > latest.stale_after_days, true) as is_stale,
    latest.percentile,
    latest.observation_count,
    latest.change,
    latest.frequency,
    latest.stale_after_days,
    latest.status,
    measures.name,
    measures.unit,
    measures.is_headline,
    measures.is_simulated,
    measures.publisher
from {{ ref('int_latest_measure_values') }} as latest
inner join {{ ref('measures') }} as measures using (measure_id)
order by measure_id
