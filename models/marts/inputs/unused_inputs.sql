-- What was read from a file, although no model and no row of a spec asks for it.
with indicators as (
    select
        dataset,
        regexp_replace(lower(series), '_excess_return$', '') as series
    from {{ ref('indicator_specs') }}
),

-- The series that models name themselves. Pastor and Stambaugh's other two come unasked with their traded factor.
built_in as (
    select
        unnest([
            'AAA', 'BAA', 'DGS1MO', 'DGS3MO', 'DTB3', 'DTB4WK', 'LTV', 'SKEW', 'VIX', 'VIXCLS',
            'LIQUIDITY_TRADED', 'LIQUIDITY_INNOVATION', 'LIQUIDITY_LEVEL'
        ]) as series_id
),

series as (
    select
        min(observations.path) as path,
        series_id as series,
        'Name it in a row of seeds/indicator_specs.csv. If a model should know it, give it FRED''s name.' as remedy
    from {{ ref('stg_series__observations') }} as observations
    anti join built_in using (series_id)
    anti join indicators on indicators.dataset = 'fred' and lower(series_id) = indicators.series
    group by series_id
),

data_sets as (
    select
        min(observations.path) as path,
        dataset as series,
        'Name one of its series in a row of seeds/indicator_specs.csv.' as remedy
    from {{ ref('stg_macro__observations') }} as observations
    anti join indicators using (dataset)
    group by dataset
),

named_portfolios as (
    select
        basis as dataset,
        'daily' as frequency
    from {{ ref('hellinger_specs') }}
    union
    select
        unnest(string_split_regex(lower(assets), ' +')) as dataset,
        'monthly' as frequency
    from {{ ref('bound_specs') }}
    union
    select
        assets as dataset,
        unnest(['daily', 'monthly']) as frequency
    from {{ ref('pricing_specs') }}
    union
    select
        dataset,
        'monthly' as frequency
    from indicators
),

french_series as (
    select distinct
        dataset,
        frequency,
        path,
        series
    from {{ ref('stg_french__returns') }}
),

-- One of French's files holds several tables, and is of use if any of them is.
french_tables as (
    select
        dataset,
        frequency,
        path,
        bool_or({{ is_us_factor() }}) as has_factors
    from french_series
    group by dataset, frequency, path
),

portfolios as (
    select
        french_tables.path,
        min(dataset || ' ' || frequency) filter (frequency <> 'annual') as series,
        'Name daily portfolios as a basis in seeds/hellinger_specs.csv, or monthly ones in seeds/bound_specs.csv.'
            as remedy
    from french_tables
    left join named_portfolios using (dataset, frequency)
    group by french_tables.path
    having not bool_or(french_tables.has_factors or named_portfolios.dataset is not null) and series is not null
),

-- An asset's risk comes from one history.
returns as (
    select
        min(given.path) as path,
        asset_id || ' ' || frequency as series,
        'The asset also has prices, which are used in place of its returns. Rename it, or remove one of them.' as remedy
    from {{ ref('stg_returns__returns') }} as given
    semi join {{ ref('stg_prices__closes') }} using (asset_id)
    anti join named_portfolios using (dataset, frequency)
    group by asset_id, frequency
),

facts as (
    select
        path,
        'table of industries' as series,
        'None of its tickers is in a panel in stocks/. For CRSP, name the stocks in a column permno.' as remedy
    from {{ ref('stg_stocks__facts') }}
    group by path
    having not bool_or(stock_id in (select stocks.stock_id from {{ ref('int_stock_returns_monthly') }} as stocks))
)

{% for source in ['series', 'data_sets', 'portfolios', 'returns', 'facts'] -%}
    select * from {{ source }}
    {{ 'union all' if not loop.last }}
{% endfor -%}
order by path, series
