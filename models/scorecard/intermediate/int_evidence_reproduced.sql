with figures as (
    select
        *,
        concat_ws(', ', paper, exhibit, statistic) as figure
    from {{ ref('published_evidence') }}
),

spine as (
    select * from {{ ref('int_evidence_values') }}
),

-- Two option statistics of Seo's Table 5 are not measures. They are read on the month ends of one that is.
option_values as (
    select
        unnest(['option:volatility_90_spx', 'option:third_moment_spx']) as series_id,
        spine.month,
        unnest([
            arg_max(moments.volatility_90, moments.date), arg_max(moments.third_moment, moments.date)
        ]) as value
    from {{ ref('option_moments_daily') }} as moments
    inner join spine on date_trunc('month', moments.date) = spine.month
    where moments.underlying = 'SPX' and spine.series_id = 'measure:atm_volatility_spx'
    group by spine.month
),

series_values as (
    select * from spine
    union all
    select * from option_values
    where value is not null
),

-- What is not the kind of data that the paper used.
substitutes as (
    select 'measure:' || measure_id as series_id
    from {{ ref('measures') }}
    where
        is_simulated
        or (
            measure_id in ('catfin', 'hellinger_financial', 'hellinger_real')
            and exists (select panel.date from {{ ref('stg_stocks__panel') }} as panel)
        )

    union all

    select unnest(['option:volatility_90_spx', 'option:third_moment_spx']) as series_id
    from {{ ref('measures') }}
    where measure_id = 'atm_volatility_spx' and is_simulated

    union all

    select indicator_id as series_id
    from {{ ref('indicators') }}
    where
        is_simulated
        or (regexp_matches(indicator_id, '^(treasury|cp_factor)') and source <> 'Fama and Bliss')
        or (indicator_id = 'cp_factor_1964_2013' and first_month > '1964-01-01')
        or (indicator_id = 'corporate_bond_excess_return' and source not like 'Barclays%')
        or (indicator_id = 'kelly_jiang_crsp' and source <> 'Kelly and Jiang')
        or (indicator_id = 'epu' and source like '%news only%')
        or (indicator_id = 'stlfsi' and source like '%version%')
),

inputs as (
    select
        figure,
        first_month,
        last_month,
        unnest(string_split(inputs, ' ')) as series_id
    from figures
),

-- An input is on the paper's sample if it has a value in 95% of its months.
verified_inputs as (
    select
        inputs.figure,
        inputs.series_id in (select substitutes.series_id from substitutes)
        or count(series_values.value) < 0.95 * (date_diff('month', inputs.first_month, inputs.last_month) + 1)
            as is_stand_in
    from inputs
    left join series_values
        on
            inputs.series_id = series_values.series_id
            and series_values.month between inputs.first_month and inputs.last_month
    group by inputs.figure, inputs.series_id, inputs.first_month, inputs.last_month
),

from_series as (
    select
        figures.figure,
        case figures.result
            when 'correlation' then corr(ours.value, other.value order by ours.month)
            when 'persistence' then regr_slope(ours.value, other.value order by ours.month)
            else sum(ours.value)
        end as reproduced
    from figures
    inner join series_values as ours
        on figures.subject = ours.series_id and ours.month between figures.first_month and figures.last_month
    inner join series_values as other
        on
            coalesce(figures.term, figures.subject) = other.series_id
            and ours.month = other.month + to_months((figures.result = 'persistence')::integer)
            and figures.first_month <= other.month
    group by figures.figure, figures.result
),

from_results as (
    select
        figures.figure,
        sum(results.value) as reproduced
    from figures
    inner join {{ ref('int_evidence_results') }} as results
        on
            figures.result = results.result and figures.subject = results.subject and figures.term = results.term
            and results.horizon_months between figures.first_horizon and figures.last_horizon
    group by figures.figure, figures.first_horizon, figures.last_horizon
    having count(results.value) = figures.last_horizon - figures.first_horizon + 1
)

select
    figures.paper,
    figures.exhibit,
    figures.statistic,
    coalesce(from_series.reproduced, from_results.reproduced) as reproduced,
    figures.figure in (
        select verified.figure from verified_inputs as verified
        where verified.is_stand_in
    ) as is_stand_in
from figures
left join from_series on figures.figure = from_series.figure
left join from_results on figures.figure = from_results.figure
