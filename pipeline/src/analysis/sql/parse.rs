//! Text to a syntax tree, for the one kind of statement that is allowed: a query.

use sqlparser::ast::{Query, Statement};
use sqlparser::dialect::GenericDialect;
use sqlparser::keywords::Keyword;
use sqlparser::parser::{Parser, ParserError, ParserOptions};
use sqlparser::tokenizer::{Token, TokenWithSpan, Tokenizer};

use crate::common::problem::Problem;

/// The name of the operator that stands for `IS DISTINCT FROM` in the tree.
pub(super) const DISTINCT_FROM: &str = "is_distinct_from";

const SHOW_TABLES: &str = "SELECT DISTINCT table_name AS name FROM columns ORDER BY name";

pub(super) fn parse(sql: &str) -> Result<Box<Query>, Problem> {
    let statements = statements(sql).map_err(|error| match error {
        ParserError::TokenizerError(cause) | ParserError::ParserError(cause) => {
            Problem::error(format!("the query cannot be read: {cause}"))
        }
        ParserError::RecursionLimitExceeded => Problem::error("the query is nested more than 50 deep"),
    })?;
    match <[Statement; 1]>::try_from(statements) {
        Ok([Statement::Query(query)]) => Ok(query),
        Ok([Statement::ShowTables { .. }]) => parse(SHOW_TABLES),
        Ok(_) => Err(Problem::error("SQL can only read the tables").help("begin with SELECT or WITH")),
        Err(all) => Err(Problem::error(format!("there are {} statements, and one query is wanted", all.len()))),
    }
}

fn statements(sql: &str) -> Result<Vec<Statement>, ParserError> {
    let mut tokens = Tokenizer::new(&GenericDialect, sql).tokenize_with_location()?;
    tokens.retain(|token| !matches!(token.token, Token::Whitespace(_)));
    Parser::new(&GenericDialect)
        .with_options(ParserOptions::new().with_trailing_commas(true))
        .with_tokens_with_locations(respelled(&tokens))
        .parse_statements()
}

/// Respells what sqlparser misreads. It takes all of `b AND c` for the right side of
/// `a IS DISTINCT FROM b AND c`, and swallows the two tokens after `TABLE name`.
fn respelled(tokens: &[TokenWithSpan]) -> Vec<TokenWithSpan> {
    use Keyword::{ALL, DISTINCT, EXCEPT, FROM, INTERSECT, IS, NOT, TABLE, UNION};
    let keyword = |token: &TokenWithSpan| if let Token::Word(word) = &token.token { Some(word.keyword) } else { None };
    let mut respelled: Vec<TokenWithSpan> = Vec::new();
    let mut rest = tokens;
    while let Some(first) = rest.first() {
        let begins_query = respelled.last().is_none_or(|last| {
            last.token == Token::LParen || matches!(keyword(last), Some(UNION | INTERSECT | EXCEPT | ALL))
        });
        let word = Token::make_keyword;
        let (taken, spelling) = match rest.iter().take(4).map_while(keyword).collect::<Vec<_>>()[..] {
            [IS, NOT, DISTINCT, FROM] => (4, vec![Token::Spaceship]),
            [IS, DISTINCT, FROM, ..] => (3, vec![word("OPERATOR"), Token::LParen, word(DISTINCT_FROM), Token::RParen]),
            [TABLE, _, ..] if begins_query => (1, vec![word("SELECT"), Token::Mul, word("FROM")]),
            _ => (1, vec![first.token.clone()]),
        };
        respelled.extend(spelling.into_iter().map(|token| TokenWithSpan::new(token, first.span)));
        rest = &rest[taken..];
    }
    respelled
}
