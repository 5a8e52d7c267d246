with series as (
    select * from {{ ref('int_series_monthly') }}
    -- Goyal and Welch's newer workbook has columns of these names; the formulas give both vintages the same values.
    where not (dataset = 'goyal_welch' and series in ('tms', 'dfy', 'dfr', 'infl', 'dp', 'dy', 'ep', 'de'))
    union all by name
    select * from {{ ref('int_derived_series') }}
    union all by name
    select * from {{ ref('est_fitted_series') }}
),

candidates as (
    select
        specs.indicator_id,
        specs.preference,
        series.month,
        specs.unit,
        specs.source,
        series.is_simulated,
        first(series.value) over previous_month as previous_value,
        case specs.transform
            when 'percent' then series.value / 100
            when 'log' then ln(series.value)
            when 'log_change' then ln(series.value / previous_value)
            when 'return' then series.value / previous_value - 1
            else series.value
        end as transformed,
        if(
            specs.kind = 'binary' and transformed not in (0, 1),
            error(concat(
                'The series ', upper(specs.series), ' in macro/ is ', transformed, ' in ', series.month,
                '. Give only 0 and 1.'
            )),
            transformed
        ) as checked
    from {{ ref('indicator_specs') }} as specs
    inner join series on specs.dataset = series.dataset and lower(specs.series) = series.series
    window previous_month as (
        partition by specs.indicator_id, specs.preference order by series.month
        range between interval 1 month preceding and interval 1 month preceding
    )
)

select
    indicator_id,
    month,
    checked as value,
    unit,
    source,
    is_simulated
from candidates
where isfinite(checked)
-- One source serves an indicator throughout: a splice would look like a shock.
qualify preference = min(preference) over (partition by indicator_id)
order by indicator_id, month
