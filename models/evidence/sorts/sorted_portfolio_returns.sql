select * from {{ ref('int_sorted_portfolio_returns') }}
