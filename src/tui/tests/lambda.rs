//! λ-terms on their tight systems, and loops that grow.

use super::driver::Driver;

#[test]
fn a_lambda_term_opens_on_its_tight_system() {
    let mut driver = Driver::on("calculus: cbv\n(λx y.x) a b");
    driver.shows("system TV, not the paper's · tight (2,2,0)").shows("b drops from 2 to 1");
    driver.press("space").shows("done (1,0) + left (1,2) = total (2,2)").shows("tight (1,2,0)");
    driver
        .press("u c")
        .shows("tight in system TN, not the paper's")
        .shows("(b,e,s) = (2,2,0)")
        .shows("+d!")
        .shows("(2,3)");
}

#[test]
fn a_loop_that_grows_shows_both_places_and_its_steps() {
    let mut driver = Driver::on("calculus: cbv\nY f");
    driver.shows("No type: it loops").shows("f ((λx.f (x x)) (λx.f (x x)))");
    driver.press("f").shows("Why it loops").hides("one again").press("space").shows("2 of 6 shown");
    driver.press("r").shows("The marked part is that one again");
}
