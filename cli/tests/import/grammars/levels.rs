univocal::grammar! {
    pub mod levels;

    token TOP0_TOKEN = r"[a-z]";

    pub Top -> String {
        top5:Top5 "?" top5_2:Top5 ":" top:Top => format!("({} ? {} : {})", top5, top5_2, top),
        Top5,
    }

    Top5 -> String {
        top4:Top4 "==" top4_2:Top4 => format!("({} == {})", top4, top4_2),
        Top4,
    }

    Top4 -> String {
        #[cfg(feature = "absent")] top3:Top3 "<<" top4:Top4 => format!("({} << {})", top3, top4),
        #[cfg(feature = "absent")] top3:Top3 "|" top4:Top4 => format!("({} | {})", top3, top4),
        Top3,
    }

    Top3 -> String {
        top3:Top3 "+" top2:Top2 => format!("({} + {})", top3, top2),
        // It has the level and the side of the one before.
        top3:Top3 "[" top2_list:(Top2 ";")* "]" => format!("({} {:?})", top3, top2_list),
        #[cfg(not(feature = "absent"))] top3:Top3 "|" top2:Top2 => format!("({} | {})", top3, top2),
        Top2,
    }

    Top2 -> String {
        "-" top2:Top2 => format!("(-{})", top2),
        Top1,
    }

    Top1 -> String {
        top0:Top0 "^" top1:Top1 => format!("({} ^ {})", top0, top1),
        Top0,
    }

    Top0 -> String {
        top0_token:TOP0_TOKEN => top0_token.to_string(),
        "(" Whole ")",
    }

    Whole -> String { Top }
}
