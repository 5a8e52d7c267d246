-- The published sorts, cut to their papers' samples. A sample is the paper's if it starts by `starts_by`.
with samples as (
    select distinct
        subject as sort_id,
        -- Seo's CDS data run from October 2003, so the first 24 changes in CAT end two years later.
        if(paper = 'seo', date '2005-11-01', date '1926-07-01') as first_month,
        if(paper = 'seo', date '2013-09-01', date '2014-04-01') as last_month,
        case
            when paper = 'seo' then date '2005-12-01'
            when exhibit = 'Table 3' then date '2001-01-01'
            else date '1932-07-01'
        end as starts_by
    from {{ ref('published_equity') }}
)

select
    returns.*,
    min(returns.month) over whole <= samples.starts_by and max(returns.month) over whole = samples.last_month
        as spans_the_sample
from {{ ref('int_sorted_portfolio_returns') }} as returns
inner join samples
    on returns.sort_id = samples.sort_id and returns.month between samples.first_month and samples.last_month
where returns.status = 'ok' and returns.is_counted
window whole as (partition by returns.sort_id)
