//! The Netlib sets.

use exp_common::{Set, netlib};

#[test]
fn ts3_and_the_rest_make_up_netlib() {
    let sets = [Set::Ts3, Set::NetlibRest, Set::Netlib, Set::Ts1];
    assert_eq!(sets.map(|set| netlib::entries(set).len()), [37, 54, 91, 0]);
}
