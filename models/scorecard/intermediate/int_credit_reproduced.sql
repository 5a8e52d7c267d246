with regimes as (
    select * from {{ ref('cds_regime_parameters') }}
    where status <> 'published_parameters'
),

firms as (
    select * from {{ ref('cds_firm_parameters') }}
),

days as (
    select days.*
    from {{ ref('int_cds_days') }} as days
    inner join regimes on days.date between regimes.first_date and regimes.last_date
),

examples as (
    select
        if(firms.entity_id = 'COP', 'ConocoPhillips', 'Transocean') as name,
        unnest(['moderate', 'extreme']) as severity,
        unnest([firms.moderate_intensity, firms.extreme_intensity]) as intensity,
        unnest([regimes.moderate_intensity, regimes.extreme_intensity]) as average_intensity
    from firms
    cross join regimes
    where firms.entity_id in ('COP', 'RIG')
),

-- The paper's dates are the first sessions of March, for which the ends of February stand.
bands as (
    select
        format('{:g}-{:g}%', 100 * loss_above, 100 * loss_up_to) as band,
        max(probability) filter (month = '2009-02-01') as in_crisis,
        max(probability) filter (month = '2004-02-01') as before_crisis
    from {{ ref('cat_tail_distribution_monthly') }}
    where horizon_years = 10 and loss_above in (0.15, 0.2)
    group by band
),

figures as (
    select
        unnest(['Section 3.1', 'Section 4', 'Appendix A.4']) as exhibit,
        unnest(['Firms in the pool', 'Firms in the sample', 'Days in the sample']) as statistic,
        unnest([(select max(days.firm_count) from days), (select count(*) from firms), day_count])::double as reproduced
    from regimes

    union all

    select
        'Section 6' as exhibit,
        unnest(['Rate of entering frailty', 'Rate of leaving frailty']) as statistic,
        unnest([entry_rate, exit_rate]) as reproduced
    from regimes

    union all

    select
        'Section 6.2' as exhibit,
        name || ': ' || severity || unnest([' frailty level', ' level over the average firm''s']) as statistic,
        unnest([intensity, intensity / nullif(average_intensity, 0)]) as reproduced
    from examples

    union all

    select
        'Figure 6' as exhibit,
        'Transocean: lowest 5-year survival in 2010' as statistic,
        min(survival_probability) as reproduced
    from {{ ref('cds_survival_curves') }}
    where entity_id = 'RIG' and tenor_years = 5 and date between '2010-01-01' and '2010-12-31'

    union all

    select
        'Figure 9' as exhibit,
        'Probability of ' || band || ' defaults: March 2009 over March 2004' as statistic,
        in_crisis / nullif(before_crisis, 0) as reproduced
    from bands

    union all

    select
        'Figure 11' as exhibit,
        'CAT 15: variance share of the first ' || component || ' of 3 factors' as statistic,
        any_value(cumulative_share) as reproduced
    from {{ ref('cat_principal_components') }}
    where loss_threshold = 0.15
    group by component
),

-- The paper's sample is daily, from October 2003 to September 2013, in a pool of 125.
sample as (
    select
        coalesce(
            date_trunc('month', min(date)) = '2003-10-01' and date_trunc('month', max(date)) = '2013-09-01'
            and count(*) > 2400 and max(firm_count) between 120 and 125 and not bool_or(is_simulated),
            false
        ) as is_the_papers
    from days
)

select
    'seo' as paper,
    figures.exhibit,
    figures.statistic,
    figures.reproduced,
    not sample.is_the_papers as is_stand_in
from figures
cross join sample
where figures.reproduced is not null
