with checks as (
    select
        *,
        format('{}: {} of {}.', description, pass_count, result_count) as sentence
    from {{ ref('int_claim_checks') }}
),

tallies as (
    select
        paper,
        claim_id,
        bool_and(result_count > 0) filter (stage <> 'referee') as has_data,
        sum(pass_count) filter (stage = 'paper') / sum(result_count) filter (stage = 'paper') as share,
        bool_or(is_fitted) filter (stage = 'paper') as is_fitted,
        bool_or(2 * pass_count < result_count) filter (stage = 'referee') as fails_a_harder_test,
        string_agg(sentence, ' ' order by step) filter (stage = 'paper' and result_count > 0) as own_results,
        string_agg(sentence, ' ' order by step) filter (stage = 'referee' and result_count > 0) as harder_results
    from checks
    group by paper, claim_id
),

papers (paper, paper_title, authors) as (
    values
    ('almeida', 'Nonparametric Tail Risk, Stock Returns and the Macroeconomy', 'Almeida, Ardison, Garcia and Vicente'),
    ('tail_index', 'Introduction to the Tail Indices', null),
    ('engle', 'Long-Term Skewness and Systemic Risk', 'Engle'),
    ('seo', 'Correlated Defaults and Economic Catastrophes', 'Seo')
)

select
    claims.paper,
    claims.claim_id,
    claims.claim,
    case
        when not coalesce(tallies.has_data and isfinite(tallies.share), false) then 'no data'
        when tallies.share < 0.5 then 'fails'
        when tallies.share < 1 or tallies.is_fitted or tallies.fails_a_harder_test then 'fragile'
        else 'holds'
    end as verdict,
    concat_ws(
        ' ',
        if(verdict = 'no data', 'It needs ' || claims.needs || '.', tallies.own_results),
        if(verdict <> 'no data' and tallies.is_fitted, 'Our method was chosen partly to fit these figures.', null),
        tallies.harder_results
    ) as reason,
    claims.position,
    papers.paper_title,
    papers.authors
from {{ ref('published_claims') }} as claims
left join tallies on claims.paper = tallies.paper and claims.claim_id = tallies.claim_id
left join papers on claims.paper = papers.paper
order by claims.paper, claims.position
