-- Each stock's industry from the tables of facts, as spells that do not overlap.
with facts as (
    select * from {{ ref('stg_stocks__facts') }}
    where sic is not null or sector is not null
),

-- A long list in which no stock ever changes its code gives each stock's latest one, whatever dates stand beside it.
files as (
    select
        path,
        count(distinct stock_id) >= 1000
        and count(distinct concat_ws('|', stock_id, sic, sector)) = count(distinct stock_id)
        and count(distinct start_date) > 1 as is_latest_only
    from facts
    group by path
),

records as (
    select
        facts.path,
        facts.stock_id,
        facts.sic,
        facts.sector,
        -- SIC's financial division takes in insurance and real estate. GICS numbers these sectors 40 and 60.
        coalesce(
            facts.sic between 6000 and 6999,
            regexp_matches(lower(facts.sector), 'finan|bank|insur|real.?estate|\breits?\b|^(40|60)(\d\d){0,3}$')
            and not regexp_matches(lower(facts.sector), '\b(non|not|ex)[-_ ]?finan')
        ) as is_financial,
        coalesce({{ is_real_time('facts.path') }}, facts.start_date is not null and not files.is_latest_only)
            as is_real_time,
        coalesce(facts.start_date, date '0001-01-01') as first_date,
        -- A code holds to the end of its last month, so that a stock that leaves has it for its last return.
        coalesce(
            last_day(facts.end_date),
            if(facts.start_date is not null, min(facts.start_date) over later_records - 1, null),
            date '9999-01-01'
        ) as last_date
    from facts
    inner join files on facts.path = files.path
    window later_records as (
        partition by facts.stock_id, facts.sic is null order by facts.start_date
        range between interval 1 day following and unbounded following
    )
),

boundaries as (
    select distinct
        stock_id,
        unnest([first_date, last_date + 1]) as first_date
    from records
),

spells as (
    select
        *,
        lead(first_date) over (partition by stock_id order by first_date) - 1 as last_date
    from boundaries
),

-- A dated record comes before an undated one, then a SIC code before a sector, then a later start before an earlier.
best_records as (
    select
        records.* exclude (first_date, last_date),  -- noqa: RF02
        spells.first_date,
        spells.last_date
    from spells
    inner join records
        on spells.stock_id = records.stock_id and spells.first_date between records.first_date and records.last_date
    qualify
        rank() over (
            partition by spells.stock_id, spells.first_date
            order by year(records.first_date) = 1 asc, records.sic is null asc, records.first_date desc
        ) = 1
),

-- Tickers are reused, so a list may give one several codes. Only what they agree on is kept.
agreed as (
    select
        stock_id,
        first_date,
        last_date,
        {
            'sic': if(min(sic) = max(sic), min(sic), null),
            'sector': if(min(sector) = max(sector), min(sector), null),
            'is_financial': if(min(is_financial) = max(is_financial), min(is_financial), null),
            'is_real_time': bool_and(is_real_time),
            'path': min(path),
            'is_simulated': bool_or({{ is_simulated('path') }}),
            'status': if(count(distinct coalesce(sic::varchar, sector)) > 1, 'conflicting_codes', 'ok')
        } as industry
    from best_records
    group by stock_id, first_date, last_date
),

-- A table that repeats a code every month gives one spell, which keeps the join to the panel small.
changes as (
    select
        *,
        lag(industry) over history as previous_industry,
        lag(last_date) over history as previous_date
    from agreed
    window history as (partition by stock_id order by first_date)
),

runs as (
    select
        *,
        count(*) filter (where previous_industry is distinct from industry or previous_date < first_date - 1)
            over (partition by stock_id order by first_date) as run
    from changes
)

select
    stock_id,
    min(first_date) as first_date,
    max(last_date) as last_date,
    unnest(any_value(industry))  -- noqa: AL03
from runs
group by stock_id, run
order by stock_id, first_date
